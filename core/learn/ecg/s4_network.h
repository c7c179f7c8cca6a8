#pragma once

#include "ecg/synthesis/generator_settings.h"
#include "learn/ecg/layers.h"

namespace atrialab {

/// Series are [batch, row, independent lead].
struct S4Input {
    torch::Tensor noisy;
    torch::Tensor estimate; ///< Of the clean series.
    torch::Tensor guide;    ///< The trace stage's only.
    torch::Tensor labels;   ///< [batch, label]
    torch::Tensor time;     ///< [batch, 1], from 0 for clean to 1 for noise.
};

/// Gated residual layers with summed skip connections, as in SSSD-ECG (Alcaraz and Strodthoff
/// 2023). Each mixes time with a state-space layer in its diagonal form (S4D, Gu et al. 2022).
class S4Network {
public:
    S4Network(EcgStage stage, const StageSettings& settings);

    Index rowCount() const { return tokenCount_ * settings_.patch; }

    Index labelCount() const { return shape_.labels; }

    /// With these, the network's output is zero.
    Weights firstWeights(Random& random) const;

    /// The layers' frequency responses, which depend on nothing but the weights.
    std::vector<torch::Tensor> responsesOf(const Weights& weights) const;

    /// A series. `random` is for dropout, in training.
    torch::Tensor run(const Weights& weights, const std::vector<torch::Tensor>& responses,
                      const S4Input& input, TensorRandom* random = nullptr) const;

private:
    torch::Tensor convolved(const torch::Tensor& tokens, const torch::Tensor& response) const;
    torch::Tensor conditionOf(const Weights& weights, const S4Input& input) const;

    bool guided_;
    StageSettings settings_;
    StageShape shape_;
    Index tokenCount_;
    torch::Tensor cosines_; ///< [frequency, token], of a period that leaves room for every lag.
    torch::Tensor sines_;
};

} // namespace atrialab
