#include "denoise/analysis/variability.h"

#include "base/statistics.h"
#include "denoise/intervals.h"

#include <numbers>

namespace atrialab {

std::optional<Variability> variabilityOf(const BeatSeries& series) {
    std::vector<Index> most; // The later beat of each pair.
    for (const Span run : steadyRunsOf(series, 0.1)) {
        std::vector<Index> pairs;
        for (Index beat = run.end - 1; beat > run.first; --beat)
            if (std::isfinite(series[beat].apd90Ms + series[beat - 1].apd90Ms))
                pairs.push_back(beat);
        if (pairs.size() > most.size())
            most = pairs;
    }
    if (most.size() < 10)
        return std::nullopt;
    most.resize(std::min<std::size_t>(most.size(), 30));
    Mean stepMs;
    Mean noiseMs;
    for (const Index beat : most) {
        stepMs.add(std::abs(series[beat].apd90Ms - series[beat - 1].apd90Ms));
        noiseMs.add(std::sqrt(2 / pi) *
                    std::hypot(series[beat].marginMs, series[beat - 1].marginMs) /
                    marginInDeviations);
    }
    return Variability{stepMs.value() / std::numbers::sqrt2, noiseMs.value() / std::numbers::sqrt2,
                       std::ssize(most)};
}

} // namespace atrialab
