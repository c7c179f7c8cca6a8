#include "base/lockstep.h"

#include <algorithm>
#include <chrono>
#include <omp.h>

namespace atrialab {

void Lockstep::run(int stepCount, int mostThreads, const Work& work) {
    const auto start = std::chrono::steady_clock::now();
#pragma omp parallel num_threads(alone_ ? 1 : std::clamp(mostThreads, 1, omp_get_max_threads()))
    for (int step = 0; step < stepCount; ++step) {
        if (step > 0) {
#pragma omp barrier
        }
        work(step, omp_get_thread_num(), omp_get_num_threads());
    }

    constexpr double stintLengthS = 0.02;
    constexpr int stintsPerTrial = 16;
    stintSteps_ += stepCount;
    stintS_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (stintS_ < stintLengthS)
        return;
    stepsPerS_[alone_ ? 1 : 0] = stintSteps_ / stintS_;
    stintSteps_ = stintS_ = 0;
    const bool tryTheSlower = stint_++ % stintsPerTrial == 0;
    alone_ = (stepsPerS_[1] > stepsPerS_[0]) != tryTheSlower;
}

} // namespace atrialab
