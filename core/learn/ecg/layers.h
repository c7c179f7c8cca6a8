#pragma once

#include "base/random.h"
#include "learn/weights.h"

#include <ATen/CPUGeneratorImpl.h>

// What the ECG networks are built from.

namespace atrialab {

/// Random tensors that do not depend on LibTorch's global state.
class TensorRandom {
public:
    explicit TensorRandom(Random& random)
        : engine_(at::detail::createCPUGenerator(random.below(Index{1} << 62))) {}

    torch::Tensor normal(at::IntArrayRef shape) { return torch::randn(shape, engine_); }
    torch::Tensor uniform(at::IntArrayRef shape) { return torch::rand(shape, engine_); }

private:
    at::Generator engine_;
};

/// Without `random`, as in use, nothing is dropped.
inline torch::Tensor withDropout(const torch::Tensor& values, double rate, TensorRandom* random) {
    if (random == nullptr || rate == 0)
        return values;
    return values * random->uniform(values.sizes()).ge_(rate).div_(1 - rate);
}

/// [matrix, row, column] of matrices of one shape.
inline torch::Tensor stacked(const std::vector<Frames>& matrices) {
    std::vector<torch::Tensor> each;
    each.reserve(matrices.size());
    for (const Frames& matrix : matrices)
        each.push_back(toTensor(matrix));
    return torch::stack(each);
}

/// The weights whose names start with `prefix`, without it.
inline Weights weightsUnder(const std::string& prefix, const Weights& weights) {
    Weights part;
    for (const auto& [name, matrix] : weights)
        if (name.starts_with(prefix))
            part[name.substr(prefix.size())] = matrix;
    return part;
}

inline void addWeightsUnder(const std::string& prefix, const Weights& part, Weights& weights) {
    for (const auto& [name, matrix] : part)
        weights[prefix + name] = matrix;
}

} // namespace atrialab
