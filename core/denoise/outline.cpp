#include "denoise/outline.h"

#include "base/statistics.h"
#include "signal/filters.h"

namespace atrialab {

namespace {

/// Sorted values, from which one leaves and into which one comes without a branch. Each lane is of
/// another stretch of the signal, so that the processor takes several at once.
class SortedWindows {
public:
    /// GCC's and Clang's own vector, as Eigen 3.4 does not vectorise a choice.
    using Lanes = float __attribute__((vector_size(16)));
    static constexpr Index laneCount = 4;
    static constexpr float absent = std::numeric_limits<float>::infinity();

    explicit SortedWindows(Index size) : ranks_(size + 1, Lanes{} + absent) {}

    void replace(const Lanes& leaving, const Lanes& coming) {

        Lanes below = Lanes{} - absent;
        for (std::size_t rank = 0; rank + 1 < ranks_.size(); ++rank) {
            const Lanes kept = ranks_[rank] < leaving ? ranks_[rank] : ranks_[rank + 1];
            const Lanes raised = below > coming ? below : coming;
            ranks_[rank] = kept < raised ? kept : raised;
            below = kept;
        }
    }

    const Lanes& operator[](Index rank) const { return ranks_[rank]; }

private:
    std::vector<Lanes> ranks_;
};

} // namespace

Signal runningMedian(const Signal& signal, Index reach) {
    using Lanes = SortedWindows::Lanes;
    const Index count = signal.size();
    const Index stretch = count / SortedWindows::laneCount + 1;
    const auto valuesAt = [&](Index place) {
        Lanes values = Lanes{} + SortedWindows::absent;
        for (Index lane = 0; lane < SortedWindows::laneCount && place >= -reach; ++lane)
            if (const Index sample = lane * stretch + place; sample >= 0 && sample < count)
                values[lane] = signal[sample];
        return values;
    };
    Signal medians(count);
    SortedWindows sorted(2 * reach + 1);
    for (Index place = -2 * reach; place < stretch; ++place) {
        sorted.replace(valuesAt(place - reach - 1), valuesAt(place + reach));
        for (Index centre = place, lane = 0; place >= 0 && centre < count;
             centre += stretch, ++lane) {
            const Index size = std::min(centre, reach) + 1 + std::min(count - 1 - centre, reach);
            medians[centre] = (sorted[size / 2][lane] + sorted[(size - 1) / 2][lane]) / 2;
        }
    }
    return medians;
}

Signal outlineOf(const Signal& signal) {
    return movingMean(runningMedian(signal, 10), 2);
}

float whiteNoiseIn(const Signal& signal) {
    const Index count = signal.size() - 2;
    if (count < 1)
        return 0;
    const Signal bends =
        (signal.head(count) - 2 * signal.segment(1, count) + signal.tail(count)).cwiseAbs();
    const double level = median(bends) / (0.6745 * std::sqrt(6.0));
    return std::isnan(level) ? 0 : static_cast<float>(level);
}

Signal partOf(const Signal& signal, Index first, Index end) {
    first = std::clamp<Index>(first, 0, signal.size() - 1);
    return signal.segment(first, std::clamp(end, first + 1, signal.size()) - first);
}

} // namespace atrialab
