#pragma once

#include "ecg/ecg.h"
#include "learn/ecg/layers.h"

namespace atrialab {

/// The network of Russo et al.'s evaluator: five convolutions with a kernel of 4, four of them with
/// a stride of 2, each followed by a leaky ReLU, and a dense layer on their flattened
/// output. With one output, it is also the GAN's critic.
Weights firstQualityWeights(Index outputCount, Random& random);

/// Logits [batch, output] of preprocessed [batch, lead, sample]. `random` is for dropout.
torch::Tensor runQualityNetwork(const Weights& weights, const torch::Tensor& leads,
                                TensorRandom* random = nullptr);

/// [lead, sample], preprocessed.
torch::Tensor qualityInputOf(const Frames& millivolts);

/// The five networks, untrained.
ModelFile untrainedEvaluator();
inline constexpr std::array evaluatorSeeds{42, 43, 44, 45, 46};
std::string evaluatorPrefix(int seed);

} // namespace atrialab
