#include "learn/fibmap/graph.h"

#include "geometry/measures.h"
#include "geometry/topology.h"

#include <Eigen/SparseCore>
#include <cblas.h>
#include <torch/csrc/autograd/custom_function.h>

#include <mutex>

namespace atrialab {

using SparseRows = Eigen::SparseMatrix<float, Eigen::RowMajor>;

struct GraphOperator::Matrices {
    Matrices(Index rows, Index columns, const std::vector<Eigen::Triplet<float>>& entries)
        : forward(rows, columns) {
        forward.setFromTriplets(entries.begin(), entries.end());
        backward = forward.transpose();
    }

    SparseRows forward;
    SparseRows backward;
    mutable torch::Tensor dense;
    mutable std::once_flag madeDense;
};

namespace {

torch::Tensor multiply(const SparseRows& matrix, const torch::Tensor& features) {
    const torch::Tensor input = features.contiguous();
    std::vector<Index> shape = input.sizes().vec();
    shape[0] = matrix.rows();
    torch::Tensor output = torch::zeros(shape);
    const Index width = input.numel() / matrix.cols();
    const float* source = input.data_ptr<float>();
    auto* target = output.data_ptr<float>();
    for (Index row = 0; row < matrix.rows(); ++row)
        for (SparseRows::InnerIterator entry(matrix, row); entry; ++entry)
            cblas_saxpy(static_cast<int>(width), entry.value(), source + entry.col() * width, 1,
                        target + row * width, 1);
    return output;
}

/// Keeps the matrices alive until the backward pass.
struct SavedMatrices : torch::CustomClassHolder {
    explicit SavedMatrices(std::shared_ptr<const GraphOperator::Matrices> saved)
        : matrices(std::move(saved)) {}
    std::shared_ptr<const GraphOperator::Matrices> matrices;
};

struct SparseProduct : torch::autograd::Function<SparseProduct> {
    static torch::Tensor forward(torch::autograd::AutogradContext* context,
                                 const torch::Tensor& features,
                                 const std::shared_ptr<const GraphOperator::Matrices>& matrices) {
        context->saved_data["matrices"] =
            c10::IValue::make_capsule(c10::make_intrusive<SavedMatrices>(matrices));
        return multiply(matrices->forward, features);
    }

    static torch::autograd::variable_list
    backward(torch::autograd::AutogradContext* context,
             const torch::autograd::variable_list& gradients) {
        const auto saved = context->saved_data["matrices"].toCapsule();
        return {multiply(static_cast<SavedMatrices&>(*saved).matrices->backward, gradients[0]), {}};
    }
};

} // namespace

GraphOperator GraphOperator::neighbourMean(const Mesh& mesh) {
    const Adjacency neighbours = vertexNeighbours(mesh);
    std::vector<Eigen::Triplet<float>> entries;
    for (int node = 0; node < mesh.vertexCount(); ++node) {
        const float weight = 1 / static_cast<float>(neighbours[node].size() + 1);
        entries.emplace_back(node, node, weight);
        for (const int neighbour : neighbours[node])
            entries.emplace_back(node, neighbour, weight);
    }
    return GraphOperator(
        std::make_shared<Matrices>(mesh.vertexCount(), mesh.vertexCount(), entries));
}

GraphOperator GraphOperator::slopes(const Mesh& mesh) {
    const Adjacency neighbours = vertexNeighbours(mesh);
    const std::vector<Vec3> normals = vertexNormals(mesh);
    const double edgeMm = mesh.triangles.empty() ? 1 : meanEdgeMm(mesh);
    const auto nodeCount = static_cast<int>(mesh.vertexCount());
    std::vector<Eigen::Triplet<float>> entries;
    for (int node = 0; node < nodeCount; ++node) {
        const Vec3 normal = normals[node].isZero() ? Vec3::UnitZ() : normals[node];
        const Vec3 tangent = normal.unitOrthogonal();
        Eigen::Matrix2Xd steps(2, neighbours[node].size());
        for (Index rank = 0; rank < steps.cols(); ++rank) {
            const Vec3 step =
                (mesh.vertices[neighbours[node][rank]] - mesh.vertices[node]) / edgeMm;
            steps.col(rank) << step.dot(tangent), step.dot(normal.cross(tangent));
        }
        // Least squares, damped so that a sliver cannot give a huge slope.
        const Eigen::Matrix2d moments =
            steps * steps.transpose() + 0.1 * Eigen::Matrix2d::Identity();
        const Eigen::Matrix2Xf fit = (moments.inverse() * steps).cast<float>();
        for (int axis = 0; axis < 2; ++axis) {
            entries.emplace_back(axis * nodeCount + node, node, -fit.row(axis).sum());
            for (Index rank = 0; rank < steps.cols(); ++rank)
                entries.emplace_back(axis * nodeCount + node, neighbours[node][rank],
                                     fit(axis, rank));
        }
    }
    return GraphOperator(std::make_shared<Matrices>(2 * nodeCount, nodeCount, entries));
}

torch::Tensor GraphOperator::operator()(const torch::Tensor& features) const {
    if (features.is_cpu())
        return SparseProduct::apply(features, matrices_);
    std::call_once(matrices_->madeDense, [&] {
        matrices_->dense =
            multiply(matrices_->forward, torch::eye(features.size(0))).to(features.device());
    });
    return torch::tensordot(matrices_->dense, features, {1}, {0});
}

} // namespace atrialab
