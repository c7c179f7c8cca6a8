#pragma once

#include "learn/weights.h"

namespace atrialab {

/// Muon (Jordan et al. 2024) for hidden matrices and Adam for the rest. Muon's orthogonalised
/// steps learn more from each example, which is what two cores are short of; LibTorch lacks it.
class Optimiser {
public:
    /// The size of a typical element's step, by the name of its matrix; 0 freezes it.
    using Rates = std::function<double(const std::string& name)>;

    explicit Optimiser(const Weights& weights);

    /// Takes one step down the mean of `lossOf(0)` to `lossOf(exampleCount - 1)`, and returns that
    /// mean. Examples run on separate threads; the result does not depend on how many.
    double step(Weights& weights, Index exampleCount,
                const std::function<torch::Tensor(Index)>& lossOf, const Rates& rates);

    /// Everything needed to resume.
    Weights& state() { return state_; }

private:
    Weights state_;
};

} // namespace atrialab
