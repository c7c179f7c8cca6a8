#pragma once

#include "learn/fibmap/electrograms/phase_loss.h"
#include "mapping/activation/queries.h"

namespace atrialab {

/// The graph joins each point of the wall to its nearest electrodes. Messages pass along it twice,
/// and between the two a GRU runs forwards and backwards in time. The estimate is a sum of the
/// electrodes' waves, each shifted and weighted as the network sees fit, plus a correction.
Weights untrainedWaveNetwork(Random& random);

/// Adds one patient's own embeddings, for the patient and for each channel. They start at zero.
Weights withOwnEmbeddings(Weights shared, Index channelCount);

/// The embedding that the network infers from [1, trait] traits, plus the fine-tuned one.
Signal waveEmbeddingOf(const Weights& weights, const Frames& traits);

inline constexpr Index waveStateWidth = 64;

struct WaveOutput {
    PhaseEstimates phase;
    torch::Tensor rotorLogits; ///< [row, sense]: counter-clockwise, then clockwise, within 10 mm.
    torch::Tensor states;      ///< [step, point, unit] of the GRUs.
};

/// `queries` must outlive any gradient of the result.
WaveOutput runWaveNetwork(const Weights& weights, const Queries& queries);

} // namespace atrialab
