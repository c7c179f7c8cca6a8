#pragma once

#include "study/surface_map.h"

namespace atrialab {

struct MapScore {
    double meanError = 0;        ///< Absolute.
    double intervalCoverage = 0; ///< The share of the truth between `lower` and `upper`.
};

/// Scores an imputed map against the truth on the same nodes and frames, wherever `measured`
/// ([frame, node]) is NaN.
MapScore scoreMap(const SurfaceMap& map, const Frames& truth, const Frames& measured);

} // namespace atrialab
