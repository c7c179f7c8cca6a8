#pragma once

#include "learn/ecg/s4_network.h"

namespace atrialab {

/// One stage of the generator: diffusion around a Gaussian.
///
/// In the principal components of the training data, a noisy value is cos θ times the clean one at
/// unit variance plus sin θ times noise, where tan θ is the noise level over that component's
/// deviation. The network predicts how it changes with θ. That is zero for Gaussian data, so an
/// untrained stage already samples the right covariance, in any number of steps, and the network
/// spends itself on what is not Gaussian.
class Diffusion {
public:
    /// Untrained, around a Gaussian that is still to be fitted or read.
    Diffusion(EcgStage stage, const StageSettings& settings, Random& random);

    Weights network;
    Weights gaussian; ///< Its `mean`, `axes` and `deviations`.

    void fitGaussian(const std::vector<const EcgParts*>& examples);

    /// At random noise levels. A tenth of beats lose their diagnoses, for guidance.
    torch::Tensor loss(const Weights& weights, const std::vector<const EcgParts*>& batch,
                       Random& random) const;

    /// Gives each ECG this stage's part, from the noise of its own `Random`. It follows the
    /// probability flow with second-order Adams-Bashforth steps.
    void sample(std::vector<EcgParts>& ecgs, std::vector<Random>& randoms, int steps,
                double guidance) const;

private:
    Index blockSize() const;
    torch::Tensor anglesAt(const torch::Tensor& time) const;
    S4Input conditionsOf(const std::vector<const EcgParts*>& batch) const;
    torch::Tensor change(const Weights& weights, const std::vector<torch::Tensor>& responses,
                         S4Input input, const torch::Tensor& noisy, TensorRandom* random) const;

    EcgStage stage_;
    StageSettings settings_;
    S4Network s4_;
};

} // namespace atrialab
