#include "io/tables/sampled_rows.h"

#include "io/limits.h"

namespace atrialab {
namespace {

/// Moves each row to its sample, and leaves gaps between them.
void spreadOverGaps(Recording& recording, const std::vector<Index>& samples) {
    const auto channels = static_cast<double>(recording.channels.size());
    checkRecordingSize(channels, static_cast<double>(samples.back()),
                       channels * static_cast<double>(samples.size()));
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
    if (timeS && !times_.empty() && *timeS <= times_.lastS())
        throw table.error(fmt::format("the time {} does not come after {}; sort the rows, or write "
                                      "the times with more digits",
                                      *timeS, times_.lastS()));
    if (timeS)
        times_.add(*timeS);
    return columns_.addRow(table.shareRead());
}

void SampledRows::fill(Recording& recording) {
    if (count() < 2 || recording.channels.empty())
        throw Error("{}: there are {} channels and {} rows of samples; the file seems cut off",
                    path_.string(), recording.channels.size(), count());
    std::vector<Signal> signals = columns_.take();
    for (std::size_t column = 0; column < signals.size(); ++column)
        recording.channels[column].samples = std::move(signals[column]);
    if (times_.empty())
        return;
    withFileContext(path_, [&] {
        const RowClock clock = times_.clock();
        recording.timeline = clock.timeline;
        if (!clock.samples.empty())
            spreadOverGaps(recording, clock.samples);
    });
}

} // namespace atrialab
