#include "simulate/tissue.h"

#include "base/statistics.h"
#include "geometry/measures.h"

#include <algorithm>

namespace atrialab {
namespace {

using Stiffness = Eigen::SparseMatrix<float>;

Stiffness assembleStiffness(const Mesh& mesh, const std::vector<Conduction>& conduction) {
    std::vector<Eigen::Triplet<float>> entries;
    for (Index face = 0; face < mesh.triangleCount(); ++face) {
        const Triangle& triangle = mesh.triangles[face];
        const auto& [fibre, along, across] = conduction[face];
        const auto gradients = hatGradients(mesh, triangle);
        const double area = areaVector(mesh, triangle).norm();
        for (int row = 0; row < 3; ++row) {
            const Vec3 flux =
                across * gradients[row] + (along - across) * fibre.dot(gradients[row]) * fibre;
            for (int column = 0; column < 3; ++column)
                entries.emplace_back(triangle[row], triangle[column],
                                     static_cast<float>(area * flux.dot(gradients[column])));
        }
    }
    Stiffness stiffness(mesh.vertexCount(), mesh.vertexCount());
    stiffness.setFromTriplets(entries.begin(), entries.end());
    return stiffness;
}

Coupling sliceIntoBlocks(const Stiffness& stiffness, const Eigen::ArrayXf& masses) {
    Coupling coupling{.blockStarts = {0}};
    for (Index first = 0; first < stiffness.cols(); first += blockNodes) {
        for (Index node = first; node < std::min(first + blockNodes, stiffness.cols()); ++node) {
            auto entry = static_cast<std::size_t>(coupling.blockStarts.back() + node - first);
            for (Stiffness::InnerIterator other(stiffness, node); other; ++other) {
                if (other.row() == node)
                    continue;
                if (entry >= coupling.neighbours.size()) {
                    coupling.neighbours.insert(coupling.neighbours.end(), blockNodes,
                                               static_cast<int>(node));
                    coupling.weightsPerMs.resize(coupling.neighbours.size());
                }
                coupling.neighbours[entry] = static_cast<int>(other.row());
                coupling.weightsPerMs[entry] = -other.value() / masses[node];
                entry += blockNodes;
            }
        }
        coupling.blockStarts.push_back(static_cast<int>(coupling.neighbours.size()));
    }
    return coupling;
}

CellStates restingStates(const Eigen::VectorXf& refractoriness) {
    const auto padded = (refractoriness.size() + blockNodes - 1) / blockNodes * blockNodes;
    const std::vector<float> zeros(padded);
    CellStates states{zeros, zeros, zeros, {refractoriness.begin(), refractoriness.end()}};
    states.refractoriness.resize(padded, 1);
    return states;
}

/// One cell's states, a millisecond apart, through a cycle of fast pacing.
std::vector<CellStates> pacedCycle(const Cell& cell) {
    const Coupling alone{.blockStarts = {0, 0}};
    const int stepsPerMs = static_cast<int>(std::ceil(1 / longestStepMs(cell)));
    CellStates state = restingStates(Eigen::VectorXf::Ones(1));
    std::vector<CellStates> cycle;
    const auto passMs = [&] {
        cycle.push_back(state);
        takeSteps(cell, alone, state, 1.0F / static_cast<float>(stepsPerMs), stepsPerMs);
    };
    for (int beat = 0; beat < 4; ++beat) {
        cycle.clear();
        state.potential[0] = 0.6F;
        while (state.potential[0] > 0.05F && cycle.size() < 2000)
            passMs();
        for (auto rest = std::max<std::size_t>(50, cycle.size() / 2); rest > 0; --rest)
            passMs();
    }
    return cycle;
}

} // namespace

Tissue::Tissue(const Mesh& mesh, const Cell& cell, const std::vector<Conduction>& conduction,
               const Eigen::VectorXf& refractoriness)
    : cell_(cell), stiffness_(assembleStiffness(mesh, conduction)),
      states_(restingStates(refractoriness)) {
    // Gershgorin bounds the fastest mode. The few slivers that would set the step for all are
    // made heavier instead.
    const Eigen::ArrayXf bounds = stiffness_.cwiseAbs() * Eigen::VectorXf::Ones(stiffness_.cols());
    const Eigen::ArrayXf areas = vertexAreasMm2(mesh).cast<float>();
    const auto fastestPerMs = static_cast<float>(1.2 * quantile(bounds / areas, 0.95));
    coupling_ = sliceIntoBlocks(stiffness_, areas.max(bounds / fastestPerMs));
    longestStepMs_ = 1 / std::max(1 / longestStepMs(cell), fastestPerMs / 1.2);
}

void Tissue::advance(double durationMs) {
    const double stepCount = std::ceil(durationMs / longestStepMs_);
    takeSteps(cell_, coupling_, states_, static_cast<float>(durationMs / stepCount),
              static_cast<int>(stepCount));
}

void Tissue::excite(const std::vector<int>& vertices) {
    for (const int vertex : vertices)
        states_.potential[vertex] = std::max(states_.potential[vertex], 0.8F);
}

void Tissue::setCyclePhases(const Eigen::VectorXd& shares) {
    const std::vector<CellStates> cycle = pacedCycle(cell_);
    for (Index vertex = 0; vertex < shares.size(); ++vertex) {
        const CellStates& state = cycle[std::lround(shares[vertex] * (std::ssize(cycle) - 1.0))];
        states_.potential[vertex] = state.potential[0];
        states_.recovery[vertex] = state.recovery[0];
        states_.slowGate[vertex] = state.slowGate[0];
    }
}

} // namespace atrialab
