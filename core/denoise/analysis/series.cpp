#include "denoise/analysis/series.h"

#include "base/statistics.h"

#include <span>

namespace atrialab {

BeatSeries seriesOf(std::span<const MapBeat> beats) {
    BeatSeries series(beats.size());
    for (std::size_t index = 0; index < beats.size(); ++index) {
        const MapBeat& beat = beats[index];
        series[index] = {beat.timeS, beat.cycleMs, diastolicIntervalMs(beats, index)};
        if (beat.flagOf(90) != ApdFlag::None)
            continue;
        series[index].apd90Ms = beat.measures.apdMs(90);
        series[index].marginMs = std::fmax(beat.measures.durations.at(90).marginMs, 0);
        series[index].amplitude = beat.measures.amplitude;
    }
    return series;
}

std::vector<Span> steadyRunsOf(const BeatSeries& series, double tolerance) {
    constexpr double jitterMs = 4;
    std::vector<Span> runs;
    Mean cycleMs;
    for (Index index = 0; index < std::ssize(series); ++index) {
        if (runs.empty() || !(std::abs(series[index].cycleMs - cycleMs.value()) <=
                              std::max(jitterMs, tolerance * cycleMs.value()))) {
            runs.push_back({index, index});
            cycleMs = {};
        }
        cycleMs.add(series[index].cycleMs);
        ++runs.back().end;
    }
    return runs;
}

} // namespace atrialab
