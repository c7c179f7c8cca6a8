#include "simulate/wall_layers.h"

#include "simulate/substrate.h"

namespace atrialab {

WallLayers::WallLayers(const Mesh& mesh, bool fibrillating, const Pickup& pickup, Random random)
    : pickup_(pickup), longestLagMs_(static_cast<float>(fibrillating ? random.uniform(15, 50) : 4)),
      lagChangeHz_(fibrillating ? random.uniform(0.8, 1.6) : 0),
      lagPatterns_(2, mesh.vertexCount()),
      rises_(Frames::Zero(static_cast<Index>(longestLagMs_) + 2, mesh.vertexCount())) {
    for (auto pattern : lagPatterns_.rowwise())
        pattern = atVertices(SmoothField(14, random), mesh);
}

void WallLayers::reshape(Frames& potentials) {
    const auto outerShare = static_cast<float>(pickup_.outerShare);
    const auto cellShare = static_cast<float>(pickup_.cellShare);
    const float keptPerMs = 1 - 1 / static_cast<float>(pickup_.fallMs);
    const auto excitedIn = [](const auto& row) { return ((row.array() - 0.3F) * 6).max(0).min(1); };
    if (nowMs_ == 0) {
        excited_ = excitedIn(potentials.row(0));
        source_ = potentials.row(0);
    }
    Row rise;
    for (auto row : potentials.rowwise()) {
        rise = (excitedIn(row) - excited_).max(0);
        excited_ = excitedIn(row);
        // At rates that never repeat together.
        const double angle = 2 * pi * lagChangeHz_ * static_cast<double>(nowMs_) / 1000;
        const Eigen::Vector2f mix =
            Eigen::Vector2d(std::cos(angle), std::sin(std::numbers::phi * angle)).cast<float>();
        for (Index vertex = 0; vertex < rise.size(); ++vertex) {
            if (rise[vertex] == 0)
                continue;
            const float lagMs =
                longestLagMs_ *
                std::clamp(0.35F + 0.25F * mix.dot(lagPatterns_.col(vertex)), 0.0F, 1.0F);
            rises_((nowMs_ + std::lround(lagMs)) % rises_.rows(), vertex) +=
                outerShare * rise[vertex];
        }
        auto due = rises_.row(nowMs_++ % rises_.rows());
        source_ = (keptPerMs * source_ + (1 - outerShare) * rise + due.array()).max(1e-9F);
        due.setZero();
        row = (1 - cellShare) * source_ + cellShare * row.array();
    }
}

} // namespace atrialab
