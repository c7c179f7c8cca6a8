#include "mapping/activation/activation_phase.h"

#include "base/statistics.h"

#include <algorithm>
#include <utility>

namespace atrialab {

ActivationPhase activationPhaseAt(const ActivationTrain& train, double timeS) {
    if (train.empty())
        return {};
    const auto next = std::ranges::upper_bound(train, timeS);
    const double sinceS = next == train.begin() ? 1e9 : timeS - *std::prev(next);
    const double untilS = next == train.end() ? 1e9 : *next - timeS;
    const double turnS = std::min(longestTurnS, sinceS + untilS);
    const double turns = std::clamp((sinceS < untilS ? sinceS : -untilS) / turnS, -0.5, 0.5);
    return {std::polar(1.0F, static_cast<float>(2 * pi * turns)), static_cast<float>(turnS),
            std::abs(turns) == 0.5};
}

ActivationTrain activationsOf(const Eigen::VectorXcf& phasors, const Timeline& timeline) {
    constexpr double refractoryS = 0.045;
    ActivationTrain train;
    for (const Span span :
         spansWhere(phasors.size(), [&](Index frame) { return std::norm(phasors[frame]) > 0; })) {
        double angle = std::arg(phasors[span.first]);
        bool recovered = angle < 0;
        for (Index frame = span.first + 1; frame < span.end; ++frame) {
            const double before = std::exchange(angle, std::arg(phasors[frame]));
            recovered = recovered || std::abs(before) > pi / 2;
            if (!recovered || before >= 0 || angle < 0 || angle - before > pi)
                continue;
            const double timeS = timeline.timeS(frame) - angle / (angle - before) / timeline.rateHz;
            if (train.empty() || timeS - train.back() > refractoryS)
                train.push_back(timeS);
            recovered = false;
        }
    }
    return train;
}

double medianIntervalS(const std::vector<ActivationTrain>& trains) {
    std::vector<double> intervalsS;
    for (const ActivationTrain& train : trains)
        for (std::size_t next = 1; next < train.size(); ++next)
            intervalsS.push_back(train[next] - train[next - 1]);
    return median(intervalsS);
}

float timingErrorMs(Phasor estimate, const ActivationPhase& truth) {
    if (truth.phasor == Phasor())
        return missedActivationMs;
    const auto turns = static_cast<float>(std::arg(estimate * std::conj(truth.phasor)) / (2 * pi));
    return std::min(missedActivationMs, 1000 * truth.turnS * std::abs(turns));
}

} // namespace atrialab
