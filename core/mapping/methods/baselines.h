#pragma once

#include "mapping/methods/reconstruction_input.h"

// Classical methods. Each keeps a reference to the input.

namespace atrialab {

/// For an estimate that explains this share of a unit variance, with normal errors.
Prediction withNormalInterval(const Frames& estimate, const Frames& certainty);

/// The mean of what is being measured, at every node. It knows no positions.
Method channelMeanMethod(const ReconstructionInput& input);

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
