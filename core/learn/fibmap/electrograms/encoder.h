#pragma once

#include "learn/weights.h"
#include "mapping/activation/dwells.h"
#include "mapping/conditioning/electrograms.h"

namespace atrialab {

/// The encoder reads each electrogram on its own, over 0.8 s, by residual dilated convolutions.
Weights untrainedEncoder(Random& random);

/// From [frame and stretch, feature] to [output, frame and stretch]: the local phasor, the
/// surrounding one, and the logarithm of the timing error.
torch::Tensor runEncoder(const Weights& weights, const torch::Tensor& features, Index stretchCount);

/// A trace for each piece.
std::vector<PhaseTrace> encode(const Weights& weights, const Electrograms& electrograms);

} // namespace atrialab
