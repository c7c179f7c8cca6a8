#include "denoise/outline.h"

#include "base/statistics.h"
#include "signal/filters.h"

namespace atrialab {

Signal runningMedian(const Signal& signal, Index reach) {
    Signal medians(signal.size());
    std::vector<float> sorted;
    // Counting has no branch to mispredict, and so beats a binary search of so few values.
    const auto placeOf = [&](float value) {
        return sorted.begin() +
               (Eigen::Map<const Eigen::ArrayXf>(sorted.data(), std::ssize(sorted)) < value)
                   .count();
    };
    for (Index centre = -reach; centre < signal.size(); ++centre) {
        if (centre > reach)
            sorted.erase(placeOf(signal[centre - reach - 1]));
        if (centre + reach < signal.size())
            sorted.insert(placeOf(signal[centre + reach]), signal[centre + reach]);
        if (centre >= 0)
            medians[centre] = (sorted[sorted.size() / 2] + sorted[(sorted.size() - 1) / 2]) / 2;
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
