#include "io/tables/row_times.h"

#include "base/error.h"
#include "base/statistics.h"

#include <numeric>

namespace atrialab {
namespace {

/// The first row that is further from its place on an even clock than rounding explains.
template <typename SampleOfRow>
std::optional<double> firstUnevenS(const std::deque<double>& timesS, const SampleOfRow& sampleOf) {
    const double stepS =
        (timesS.back() - timesS.front()) / static_cast<double>(sampleOf(std::ssize(timesS) - 1));
    Index row = 0;
    for (const double timeS : timesS)
        if (std::abs((timeS - timesS.front()) / stepS - static_cast<double>(sampleOf(row++))) > 0.4)
            return timeS;
    return std::nullopt;
}

/// The true step, if the times are even but coarsely rounded, as 977 Hz is in whole milliseconds.
/// Steps then have two lengths, which take turns more evenly than missing rows would.
std::optional<double> stepBeforeRounding(const std::deque<double>& timesS) {
    constexpr double fewestOddSteps = 4;
    const auto count = static_cast<double>(timesS.size());
    double shortestS = timesS[1] - timesS[0];
    double longestS = shortestS;
    double moment = 0;
    for (std::size_t row = 1; row < timesS.size(); ++row) {
        shortestS = std::min(shortestS, timesS[row] - timesS[row - 1]);
        longestS = std::max(longestS, timesS[row] - timesS[row - 1]);
        moment += (static_cast<double>(row) - (count - 1) / 2) * (timesS[row] - timesS[0]);
    }
    const double stepS = 12 * moment / (count * (count * count - 1)); // By least squares.
    double earliestS = 0;
    double latestS = 0;
    for (std::size_t row = 1; row < timesS.size(); ++row) {
        const double lateS = timesS[row] - timesS[0] - static_cast<double>(row) * stepS;
        earliestS = std::min(earliestS, lateS);
        latestS = std::max(latestS, lateS);
    }
    const double tickS = longestS - shortestS;
    const bool rounded =
        tickS < 1.01 * shortestS && latestS - earliestS < 1.1 * tickS &&
        count * std::min(stepS - shortestS, longestS - stepS) > fewestOddSteps * tickS;
    return rounded ? std::optional(stepS) : std::nullopt;
}

/// Each row's sample, if rows are missing wherever the time jumps.
std::vector<Index> samplesWithGaps(const std::deque<double>& timesS) {
    std::vector<double> steps(timesS.size());
    std::adjacent_difference(timesS.begin(), timesS.end(), steps.begin());
    steps.erase(steps.begin());
    const double typical = median(steps);
    Mean usual;
    for (const double step : steps)
        usual.add(step, step < 1.5 * typical ? 1 : 0);
    std::vector<Index> samples{0};
    for (const double step : steps)
        samples.push_back(samples.back() + std::lround(std::clamp(step / usual.value(), 1.0, 1e9)));
    if (const auto timeS = firstUnevenS(timesS, [&](Index row) { return samples[row]; }))
        throw Error("at {:.9g} s: the times are not evenly spaced; resample the signals, or leave "
                    "the time column out and give --rate",
                    *timeS);
    if (samples.back() > 100 * std::ssize(timesS))
        throw Error("the times span {} s, which the {} rows hardly fill; check them for a typing "
                    "error",
                    timesS.back() - timesS.front(), timesS.size());
    return samples;
}

} // namespace

void RowTimes::add(double timeS) {
    if (count_ >= 2 && unevenS_.empty() && std::abs((timeS - lastS_) / meanStepS() - 1) > 1e-5)
        for (Index row = 0; row < count_; ++row)
            unevenS_.push_back(firstS_ + static_cast<double>(row) * meanStepS());
    if (!unevenS_.empty())
        unevenS_.push_back(timeS);
    firstS_ = count_++ == 0 ? timeS : firstS_;
    lastS_ = timeS;
}

RowClock RowTimes::clock() const {
    if (!(meanStepS() > 1e-12))
        throw Error("the times are too close together to be seconds");
    RowClock clock{{roundedRate(1 / meanStepS(), count_ - 1), firstS_}};
    if (unevenS_.empty())
        return clock;
    if (const auto stepS = stepBeforeRounding(unevenS_)) {
        clock.timeline.rateHz = roundedRate(1 / *stepS, count_ - 1);
    } else if (firstUnevenS(unevenS_, std::identity())) {
        clock.samples = samplesWithGaps(unevenS_);
        const Index last = clock.samples.back();
        clock.timeline.rateHz = roundedRate(static_cast<double>(last) / (lastS_ - firstS_), last);
    }
    return clock;
}

double roundedRate(double rateHz, Index sampleCount) {
    for (const double places : {1.0, 10.0, 100.0}) {
        const double rounded = std::round(rateHz * places) / places;
        if (std::abs(rounded / rateHz - 1) * static_cast<double>(sampleCount) < 0.05)
            return rounded;
    }
    return rateHz;
}

} // namespace atrialab
