#pragma once

#include "study/mesh.h"

#include <torch/types.h>

#include <memory>

namespace atrialab {

/// A sparse linear map over a tensor's first axis, through which gradients flow. It is built once
/// in row order, where LibTorch's sparse product converts its matrix on every call.
class GraphOperator {
public:
    /// Each node's mean with its neighbours.
    static GraphOperator neighbourMean(const Mesh& mesh);

    /// Slopes per mean edge length along two tangents: all nodes' first, then all nodes' second.
    /// The tangents are arbitrary, so only dot products of slopes mean anything.
    static GraphOperator slopes(const Mesh& mesh);

    /// On a GPU this is a dense product.
    torch::Tensor operator()(const torch::Tensor& features) const;

    struct Matrices;

private:
    explicit GraphOperator(std::shared_ptr<const Matrices> matrices)
        : matrices_(std::move(matrices)) {}

    std::shared_ptr<const Matrices> matrices_;
};

struct Graph {
    explicit Graph(const Mesh& mesh)
        : mean(GraphOperator::neighbourMean(mesh)), slopes(GraphOperator::slopes(mesh)) {}

    GraphOperator mean;
    GraphOperator slopes;
};

} // namespace atrialab
