#include "simulate/tissue.h"

#include "base/error.h"
#include "base/statistics.h"
#include "geometry/measures.h"
#include "simulate/coupling.h"

#include <algorithm>

namespace atrialab {
namespace {

/// One cell's states, a millisecond apart, through a cycle of fast pacing.
std::vector<std::vector<float>> pacedCycle(const Cell& cell) {
    const Coupling alone = sliceIntoBlocks(Stiffness(1, 1), Eigen::ArrayXf::Ones(1));
    const int stepsPerMs = static_cast<int>(std::ceil(1 / longestStepMs(cell)));
    CellStates state(cell, 1);
    std::vector<std::vector<float>> cycle;
    const auto passMs = [&] {
        cycle.push_back(state.stateOf(0));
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

Stiffness assembleStiffness(const Mesh& mesh, const std::vector<Conduction>& conduction) {
    std::vector<Eigen::Triplet<float>> entries;
    for (Index face = 0; face < mesh.triangleCount(); ++face) {
        const Triangle& triangle = mesh.triangles[face];
        const auto& [fibre, along, across] = conduction[face];
        if (!(along >= 0 && across >= 0))
            throw Error("diffusivities cannot be {} and {} mm²/ms", along, across);
        const double area = areaVector(mesh, triangle).norm();
        if (area < 1e-9) // It has no gradient, and carries no current.
            continue;
        const auto gradients = hatGradients(mesh, triangle);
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

Tissue::Tissue(const Mesh& mesh, const Cell& cell, const std::vector<Conduction>& conduction,
               const Eigen::VectorXf& refractoriness)
    : cell_(cell), stiffness_(assembleStiffness(mesh, conduction)),
      states_(cell, mesh.vertexCount()) {
    setRefractoriness(refractoriness);
    // Gershgorin bounds the fastest mode. The few slivers that would set the step for all are
    // made heavier instead.
    const Eigen::ArrayXf bounds = stiffness_.cwiseAbs() * Eigen::VectorXf::Ones(stiffness_.cols());
    const Eigen::ArrayXf areas = vertexAreasMm2(mesh).cast<float>();
    const auto fastestPerMs = static_cast<float>(1.2 * quantile(bounds / areas, 0.95));
    if (!(fastestPerMs > 0) || !stiffness_.coeffs().allFinite())
        throw Error("the mesh '{}' has no area that conducts", mesh.name);
    coupling_ = sliceIntoBlocks(stiffness_, areas.max(bounds / fastestPerMs));
    stepMs_ = 1 / std::max(1 / longestStepMs(cell), fastestPerMs / 1.2);
}

void Tissue::limitStep(double stepMs) {
    if (!(stepMs > 0))
        throw Error("a time step must be positive, and {} ms is not", stepMs);
    stepMs_ = std::min(stepMs_, stepMs);
}

void Tissue::advance(double durationMs) {
    const double stepCount = std::ceil(durationMs / stepMs_ * (1 - 1e-9));
    takeSteps(cell_, coupling_, states_, static_cast<float>(durationMs / stepCount),
              static_cast<int>(stepCount));
}

void Tissue::setRefractoriness(const Eigen::VectorXf& refractoriness) {
    if (!(refractoriness.array() > 0).all())
        throw Error("refractoriness must be positive everywhere");
    std::ranges::copy(refractoriness, states_.refractoriness.begin());
}

void Tissue::excite(const std::vector<int>& vertices) {
    for (const int vertex : vertices)
        states_.potential[vertex] = std::max(states_.potential[vertex], 0.8F);
}

void Tissue::setCyclePhases(const Eigen::VectorXd& shares) {
    const auto cycle = pacedCycle(cell_);
    for (Index vertex = 0; vertex < shares.size(); ++vertex)
        states_.setState(vertex, cycle[std::lround(shares[vertex] * (std::ssize(cycle) - 1.0))]);
}

} // namespace atrialab
