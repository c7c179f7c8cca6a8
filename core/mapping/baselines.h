#pragma once

#include "mapping/scene.h"

// Classical methods. Each keeps a reference to the scene.

namespace atrialab {

/// The quantiles of everything measured, at every node.
Method constantMethod(const Scene& scene);

/// Each frame on its own, with the covariance fitted to the recording.
Method krigingMethod(const Scene& scene);

/// Each node's mean cycle, replayed on the shared clock.
Method templateMethod(const Scene& scene);

/// Low-rank matrix completion.
Method lowRankMethod(const Scene& scene);

/// Kriging's [frame, node] estimate and certainty. Measured values are kept, with certainty 1.
std::array<Frames, 2> krigeFrames(const Scene& scene, const Frames& values);

} // namespace atrialab
