#include "ecg/beats/rhythm.h"

#include "base/statistics.h"

namespace atrialab {

EcgRhythm rhythmOf(const BeatTimes& times, std::optional<bool> fibrillating) {
    const Eigen::ArrayXd logs = intervalsOf(times).max(1).log();
    const Index count = logs.size();
    const Eigen::ArrayXd sizes = (logs - median(logs)).abs();
    const Eigen::ArrayXd jumps = (logs.tail(count - 1) - logs.head(count - 1)).abs();
    return {.irregular = fibrillating.value_or(median(jumps) > 0.1),
            .interval = meanInterval(times),
            .variability = std::max(quantile(sizes, 0.68), 1e-3)};
}

std::vector<bool> findEarlyBeats(const Beats& beats) {
    const Eigen::ArrayXd intervals = intervalsOf(timesOf(beats));
    const double usual = quantile(intervals, 0.6);
    std::vector<bool> early(beats.size());
    // Breathing shortens intervals too, but not at once, and with no pause after.
    for (Index index = 0; index < intervals.size(); ++index) {
        const double before = index > 0 ? intervals[index - 1] : usual;
        const double after = index + 1 < intervals.size() ? intervals[index + 1] : usual;
        early[index + 1] = !beats[index + 1].unusual && !beats[index].unusual &&
                           intervals[index] < 0.88 * std::min(usual, before) &&
                           after > 1.15 * intervals[index];
    }
    return early;
}

} // namespace atrialab
