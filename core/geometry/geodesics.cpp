#include "geometry/geodesics.h"

#include "geometry/measures.h"

#include <algorithm>
#include <queue>

namespace atrialab {

Geodesics::Geodesics(const Mesh& mesh) : vertices_(mesh.vertices), steps_(mesh.vertices.size()) {
    const Adjacency neighbours = vertexNeighbours(mesh);
    for (Index vertex = 0; vertex < mesh.vertexCount(); ++vertex) {
        std::vector<int>& steps = steps_[vertex] = neighbours[vertex];
        for (const int neighbour : neighbours[vertex])
            steps.insert(steps.end(), neighbours[neighbour].begin(), neighbours[neighbour].end());
        std::ranges::sort(steps);
        steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
    }
}

Eigen::VectorXd Geodesics::distancesMm(const std::vector<int>& sources) const {
    Eigen::VectorXd distances =
        Eigen::VectorXd::Constant(std::ssize(vertices_), std::numeric_limits<double>::infinity());
    using Arrival = std::pair<double, int>;
    std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> front;
    for (const int source : sources)
        front.emplace(distances[source] = 0, source);
    while (!front.empty()) {
        const auto [distance, vertex] = front.top();
        front.pop();
        if (distance > distances[vertex])
            continue;
        for (const int next : steps_[vertex]) {
            const double further = distance + (vertices_[next] - vertices_[vertex]).norm();
            if (further < distances[next])
                front.emplace(distances[next] = further, next);
        }
    }
    return distances;
}

Eigen::MatrixXf unfold(const Mesh& mesh) {
    const Index landmarkCount = std::min<Index>(100, mesh.vertexCount());
    const Index axisCount = std::min<Index>(8, landmarkCount);
    const double acrossPartsMm = 2 * std::sqrt(surfaceAreaMm2(mesh));
    const Geodesics geodesics(mesh);

    Eigen::MatrixXd squared(mesh.vertexCount(), landmarkCount);
    std::vector<int> landmarks;
    int farthest = 0;
    for (Index landmark = 0; landmark < landmarkCount; ++landmark) {
        landmarks.push_back(farthest);
        const Eigen::ArrayXd distances = geodesics.distancesMm({farthest});
        squared.col(landmark) = distances.isFinite().select(distances, acrossPartsMm).square();
        squared.leftCols(landmark + 1).rowwise().minCoeff().maxCoeff(&farthest);
    }

    const Eigen::RowVectorXd means = squared(landmarks, Eigen::indexing::all).colwise().mean();
    squared.rowwise() -= means;
    const Eigen::VectorXd rowMeans = squared.rowwise().mean();
    const Eigen::MatrixXd products = -0.5 * (squared.colwise() - rowMeans);
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> axes(
        products(landmarks, Eigen::indexing::all));
    const Eigen::ArrayXd spreads = axes.eigenvalues().tail(axisCount);
    const Eigen::VectorXd scales = (spreads > 1e-3 * spreads.maxCoeff()).select(spreads.rsqrt(), 0);
    return (products * axes.eigenvectors().rightCols(axisCount) * scales.asDiagonal())
        .cast<float>();
}

} // namespace atrialab
