#pragma once

#include "study/arrays.h"

namespace atrialab {

/// Notes when each vertex of a tissue fires.
class ActivationWatch {
public:
    /// Times must rise.
    void see(const Eigen::Ref<const Eigen::VectorXf>& potential, double timeMs);

    /// For each vertex, interpolated between the looks.
    const std::vector<std::vector<double>>& timesMs() const { return timesMs_; }

    /// The mean interval between a vertex's activations; NaN if it has fewer than two.
    double cycleMs(Index vertex) const;

private:
    std::vector<std::vector<double>> timesMs_;
    std::vector<char> excited_;
    Eigen::VectorXf last_;
    double lastMs_ = 0;
};

} // namespace atrialab
