#pragma once

#include "mapping/drivers/stays.h"

namespace atrialab {

Stays magnified(Stays stays, double scale);

/// A map's waves and mesh at the size of a human heart, for which the search's reaches are set.
/// Time is stretched as much as lengths are, so speeds stay.
struct MagnifiedWaves {
    explicit MagnifiedWaves(const MapSources& sources);

    double scale; ///< Takes their lengths and times back to the true ones.
    Mesh mesh;
    Stays stays;
};

} // namespace atrialab
