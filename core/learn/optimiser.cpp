#include "learn/optimiser.h"

#include "base/parallel.h"

#include <ATen/Context.h>
#include <torch/csrc/autograd/autograd.h>
#include <torch/version.h>

namespace atrialab {
namespace {

constexpr double momentumDecay = 0.9;
constexpr double varianceDecay = 0.99;

bool isHiddenMatrix(const std::string& name, const torch::Tensor& matrix) {
    return name.ends_with(".matrix") && std::min(matrix.size(0), matrix.size(1)) >= 16;
}

/// Brings all singular values near 1, by five quintic Newton-Schulz steps.
torch::Tensor orthogonalised(const torch::Tensor& matrix) {
    if (matrix.size(0) > matrix.size(1))
        return orthogonalised(matrix.t()).t();
    torch::Tensor result = matrix / (matrix.norm() + 1e-12);
    for (int step = 0; step < 5; ++step) {
        const torch::Tensor gram = result.mm(result.t());
        result =
            torch::addmm(result, torch::addmm(gram, gram, gram, -4.775, 2.0315), result, 3.4445);
    }
    return result;
}

} // namespace

Optimiser::Optimiser(const Weights& weights) {
    state_["steps"] = torch::zeros({1, 1});
    for (const auto& [name, matrix] : weights)
        for (const char* moment : {"momentum.", "variance."})
            state_[moment + name] = torch::zeros_like(matrix);
}

double Optimiser::step(Weights& weights, Index exampleCount,
                       const std::function<torch::Tensor(Index)>& lossOf, const Rates& rates) {
    // In LibTorch 2, oneDNN's gradients wait for ever for threads that a task does not have.
    if constexpr (TORCH_VERSION_MAJOR >= 2)
        at::globalContext().setUserEnabledMkldnn(false);
    std::vector<std::string> names;
    std::vector<torch::Tensor> trained;
    for (auto& [name, matrix] : weights) {
        if (matrix.requires_grad_(rates(name) > 0).requires_grad()) {
            names.push_back(name);
            trained.push_back(matrix);
        }
    }
    std::vector<std::vector<torch::Tensor>> gradients(exampleCount);
    Eigen::VectorXd losses(exampleCount);
    parallelFor(exampleCount, [&](Index example) {
        const torch::Tensor loss = lossOf(example);
        losses[example] = loss.item<double>();
        gradients[example] = torch::autograd::grad({loss}, trained);
    });
    if (!losses.allFinite())
        throw Error(
            "the loss became NaN; the data or the weights hold values that cannot be learnt from");

    const auto steps = state_["steps"].add_(1).item<double>();
    parallelFor(std::ssize(names), [&](Index index) {
        const torch::NoGradGuard inPlace;
        const std::string& name = names[index];
        torch::Tensor gradient = gradients[0][index].clone();
        for (Index example = 1; example < exampleCount; ++example)
            gradient += gradients[example][index];
        const torch::Tensor momentum =
            state_.at("momentum." + name).lerp_(gradient, 1 - momentumDecay);
        torch::Tensor direction;
        if (isHiddenMatrix(name, gradient)) {
            const auto longerSide =
                static_cast<double>(std::max(gradient.size(0), gradient.size(1)));
            direction = orthogonalised(momentum.lerp(gradient, 1 - momentumDecay)) *
                            (0.4 * std::sqrt(longerSide)) +
                        0.05 * trained[index];
        } else {
            const torch::Tensor variance =
                state_.at("variance." + name).lerp_(gradient.square(), 1 - varianceDecay);
            direction = momentum / (1 - std::pow(momentumDecay, steps)) /
                        ((variance / (1 - std::pow(varianceDecay, steps))).sqrt() + 1e-9);
        }
        trained[index].sub_(direction, rates(name));
    });
    return losses.mean();
}

} // namespace atrialab
