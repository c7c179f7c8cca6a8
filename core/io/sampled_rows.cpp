#include "io/sampled_rows.h"

#include "base/statistics.h"

#include <numeric>

namespace atrialab {
namespace {

/// The first row that is further from its place on an even clock than rounding explains.
std::optional<std::size_t> firstUneven(const std::vector<double>& timesS,
                                       const std::vector<Index>& samples) {
    const double stepS = (timesS.back() - timesS.front()) / static_cast<double>(samples.back());
    for (std::size_t row = 0; row < timesS.size(); ++row)
        if (std::abs((timesS[row] - timesS[0]) / stepS - static_cast<double>(samples[row])) > 0.4)
            return row;
    return std::nullopt;
}

/// Each row's sample, if rows are missing wherever the time jumps.
std::vector<Index> samplesWithGaps(const std::vector<double>& timesS) {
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
    return samples;
}

/// The roundest rate that moves the last sample by no more than a twentieth of a step.
double roundedRate(double rateHz, Index sampleCount) {
    for (const double places : {1.0, 10.0, 100.0}) {
        const double rounded = std::round(rateHz * places) / places;
        if (std::abs(rounded / rateHz - 1) * static_cast<double>(sampleCount) < 0.05)
            return rounded;
    }
    return rateHz;
}

} // namespace

void SampledRows::add(Table& table, double timeS) {
    if (!timesS_.empty() && timeS <= timesS_.back())
        throw table.error(fmt::format("the time {} does not come after {}; sort the rows, or write "
                                      "the times with more digits",
                                      timeS, timesS_.back()));
    timesS_.push_back(timeS);
    lines_.push_back(table.line());
    for (const std::size_t column : columns_)
        values_.push_back(static_cast<float>(table.numberOrNan(column)));
}

void SampledRows::fill(Recording& recording) const {
    if (count() < 2)
        throw Error("{}: there are {} rows of samples below the header; the file seems cut off",
                    path_.string(), count());
    std::vector<Index> samples(timesS_.size());
    std::iota(samples.begin(), samples.end(), 0);
    if (firstUneven(timesS_, samples))
        samples = samplesWithGaps(timesS_);
    if (const auto row = firstUneven(timesS_, samples))
        throw Error("{}: line {}: the times are not evenly spaced; resample the signals, or leave "
                    "the time column out and give --rate",
                    path_.string(), lines_[*row]);
    if (samples.back() > 100 * count())
        throw Error(
            "{}: the times span {} s, which the {} rows hardly fill; check them for a typing error",
            path_.string(), timesS_.back() - timesS_.front(), count());

    const double rateHz = static_cast<double>(samples.back()) / (timesS_.back() - timesS_.front());
    recording.timeline = {roundedRate(rateHz, samples.back()), timesS_.front()};
    const Eigen::Map<const Frames> values(values_.data(), count(), std::ssize(columns_));
    for (Index column = 0; column < values.cols(); ++column) {
        Signal& signal = recording.channels[column].samples =
            Signal::Constant(samples.back() + 1, notMeasured);
        signal(samples) = values.col(column);
    }
}

} // namespace atrialab
