#pragma once

#include "study/surface_map.h"

#include <span>

namespace atrialab {

/// One wave crossing one triangle.
struct Passage {
    Index frame = 0;
    Eigen::Vector3f direction; ///< In which it runs, of length 1.
};

/// The waves that crossed a triangle while the map was supported there. They need no clock in
/// common with other places, so a sweep without a reference has them too.
struct WavePassages {
    std::vector<Passage> waves;
    double cycleMs = notMeasured; ///< The median time from one to the next.

    /// Those of them that passed in these frames.
    std::span<const Passage> during(Span frames) const;
};

/// For each triangle of a map that has its phase.
std::vector<WavePassages> wavePassagesOf(const SurfaceMap& map);

} // namespace atrialab
