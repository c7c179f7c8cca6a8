#pragma once

#include "mapping/methods/reconstruction_input.h"

// Classical methods. Each keeps a reference to the input.

namespace atrialab {

/// The quantiles of everything measured, at every node.
Method constantMethod(const ReconstructionInput& input);

/// Each frame on its own, with the covariance fitted to the recording.
Method krigingMethod(const ReconstructionInput& input);

/// Each node's mean cycle, replayed on the shared clock.
Method templateMethod(const ReconstructionInput& input);

/// Low-rank matrix completion.
Method lowRankMethod(const ReconstructionInput& input);

/// Kriging's [frame, node] estimate and certainty. Measured values are kept, with certainty 1.
std::array<Frames, 2> krigeFrames(const ReconstructionInput& input, const Frames& values);

} // namespace atrialab
