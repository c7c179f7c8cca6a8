#pragma once

#include "mapping/methods/mean_cycles.h"
#include "mapping/methods/reconstruction_input.h"
#include "mapping/methods/reference_phase.h"

namespace atrialab {

/// Each node's mean cycle against the shared clock. A node that was never visited gets its lag
/// by kriging, and its shape from the nearest visited ones.
class CycleTemplate {
public:
    CycleTemplate(const ReconstructionInput& input, const Visits& visits);

    float valueAt(Index frame, Index node) const {
        return shapes_.valueAt(node, clock_.radians[frame] + lagRadians_[node]);
    }
    std::complex<float> phasorAt(Index frame, Index node) const {
        return lags_[node] * std::conj(turnedBack_[frame]);
    }

    /// The visits that it was made from: those long enough to have a phase.
    const Visits& visits() const { return visits_; }
    const std::vector<NearSites>& nearSites() const { return near_; }
    const ReferencePhase& clock() const { return clock_; }
    const Eigen::VectorXcf& turnedBack() const { return turnedBack_; }

    /// Each node's amplitude and lag behind the clock.
    const Eigen::VectorXcf& lags() const { return lags_; }

private:
    Visits visits_;
    std::vector<NearSites> near_;
    ReferencePhase clock_;
    Eigen::VectorXcf turnedBack_;
    Eigen::VectorXcf lags_;
    Eigen::VectorXf lagRadians_;
    MeanCycles shapes_;
};

} // namespace atrialab
