#include "io/sampled_rows.h"

#include "base/statistics.h"
#include "io/limits.h"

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
    return samples;
}

/// Moves the samples to their rows' times, and leaves gaps between them.
void spreadOverGaps(Recording& recording, const std::deque<double>& timesS) {
    const std::vector<Index> samples = samplesWithGaps(timesS);
    if (const auto timeS = firstUnevenS(timesS, [&](Index row) { return samples[row]; }))
        throw Error("at {:.9g} s: the times are not evenly spaced; resample the signals, or leave "
                    "the time column out and give --rate",
                    *timeS);
    if (samples.back() > 100 * std::ssize(timesS))
        throw Error("the times span {} s, which the {} rows hardly fill; check them for a typing "
                    "error",
                    timesS.back() - timesS.front(), timesS.size());
    const auto channels = static_cast<double>(recording.channels.size());
    checkRecordingSize(channels, static_cast<double>(samples.back()),
                       channels * static_cast<double>(timesS.size()));
    for (Channel& channel : recording.channels) {
        Signal spread = Signal::Constant(samples.back() + 1, notMeasured);
        spread(samples) = channel.samples;
        channel.samples = std::move(spread);
    }
}

} // namespace

std::span<float> SampledRows::add(const Table& table, std::optional<double> timeS) {
    if (timeS && std::isnan(*timeS))
        throw table.error("the row has no time");
    if (timeS && !timesS_.empty() && *timeS <= timesS_.back())
        throw table.error(fmt::format("the time {} does not come after {}; sort the rows, or write "
                                      "the times with more digits",
                                      *timeS, timesS_.back()));
    if (timeS)
        timesS_.push_back(*timeS);
    return columns_.addRow(table.shareRead());
}

void SampledRows::fill(Recording& recording) {
    if (count() < 2 || recording.channels.empty())
        throw Error("{}: there are {} channels and {} rows of samples; the file seems cut off",
                    path_.string(), recording.channels.size(), count());
    std::vector<Signal> signals = columns_.take();
    for (std::size_t column = 0; column < signals.size(); ++column)
        recording.channels[column].samples = std::move(signals[column]);
    if (timesS_.empty())
        return;
    if (firstUnevenS(timesS_, std::identity()))
        concerning(path_, [&] { spreadOverGaps(recording, timesS_); });
    const Index last = recording.sampleCount() - 1;
    const double rateHz = static_cast<double>(last) / (timesS_.back() - timesS_.front());
    if (!(rateHz < 1e12))
        throw Error("{}: the times are too close together to be seconds", path_.string());
    recording.timeline = {roundedRate(rateHz, last), timesS_.front()};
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
