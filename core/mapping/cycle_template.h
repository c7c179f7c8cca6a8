#pragma once

#include "mapping/clock.h"
#include "mapping/scene.h"

namespace atrialab {

/// Each node's mean cycle against the shared clock. A node that was never visited gets its lag
/// by kriging, and its shape from the nearest visited ones.
class CycleTemplate {
public:
    CycleTemplate(const Scene& scene, const Visits& visits);

    const Clock& clock() const { return clock_; }

    /// The node's mean cycle at a frame, advanced by `shiftRadians`.
    float valueAt(Index frame, Index node, float shiftRadians = 0) const;
    std::complex<float> phasorAt(Index frame, Index node) const {
        return lags_[node] * std::conj(turnedBack_[frame]);
    }
    float distanceToVisitedMm(Index node) const { return distancesMm_[node]; }

    /// What the node's visit nearest in time says, for a rhythm that repeats only for a while.
    struct Recent {
        float recency = 0; ///< From 1 during a visit down to 0.
        std::complex<float> phasor;
        float value = 0;
    };
    std::vector<Recent> recentAt(Span frames, Index node) const;

private:
    static constexpr int binCount = 32;

    float shapeAt(Index node, double radians) const;
    void averageCycles(const Visits& visits);
    void spreadToUnvisited(const Scene& scene, const std::vector<int>& sites);

    Clock clock_;
    Eigen::VectorXcf turnedBack_;
    double cyclesPerFrame_;
    std::vector<Visits> visitsAt_;
    Frames shapes_; ///< [node, bin of the clock's turn]
    Eigen::VectorXcf lags_;
    Eigen::VectorXf distancesMm_;
};

} // namespace atrialab
