#pragma once

#include <array>
#include <functional>

namespace atrialab {

/// Runs short steps on several threads, none of which starts a step before all have finished the
/// last. On a busy machine they would mostly wait for one another, so this keeps timing them
/// against a single thread and uses whichever is faster.
class Lockstep {
public:
    /// Must not throw, and must give the same result however it is shared.
    using Work = std::function<void(int step, int thread, int threadCount)>;

    void run(int stepCount, int mostThreads, const Work& work);

private:
    bool alone_ = false;
    int stint_ = 0;
    double stintSteps_ = 0;
    double stintS_ = 0;
    std::array<double, 2> stepsPerS_{}; ///< Together, then alone.
};

} // namespace atrialab
