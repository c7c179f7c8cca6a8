#include "mapping/layers/repolarisation.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "mapping/layers/activation_times.h"
#include "mapping/layers/waveforms.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

/// The frame, with its fraction, at which the beat that rises in `beat.first` has repolarised. NaN
/// if it has not by `beat.end`, or if a gap hides it or its rest.
double repolarisationFrame(const Signal& waveform, Index restFirst, Span beat) {
    constexpr float share = 0.8F;
    const auto before = waveform.segment(restFirst, beat.first + 1 - restFirst);
    Index end = beat.first;
    while (end < beat.end && std::isfinite(waveform[end]))
        ++end;
    if (!before.allFinite() || end - beat.first < 3)
        return std::nan("");
    // The next upstroke is no part of this beat.
    Index peak = 0;
    const float height =
        waveform.segment(beat.first, (2 * (end - beat.first) + 2) / 3).maxCoeff(&peak);
    const float level = height - share * (height - before.minCoeff());
    for (Index frame = beat.first + peak + 1; frame < end; ++frame)
        if (waveform[frame] < level)
            return static_cast<double>(frame) -
                   (level - waveform[frame]) / (waveform[frame - 1] - waveform[frame]);
    return std::nan("");
}

} // namespace

Field apdField(const MapSources& sources) {
    const SharedMap& map = sources.map;
    const Timeline& timeline = map->timeline;
    const Frames waveforms = supportedWaveforms(*map);
    const ActivationTimes activations(waveforms, timeline);
    // Noise would raise a peak, lower a rest and cross a level early.
    const Index reach = timeline.samplesIn(std::min(0.004, 0.015 * activations.cycleS));
    const Index restFrames =
        std::max<Index>(2, timeline.samplesIn(std::min(0.1, 0.3 * activations.cycleS)));
    NodeValues durationsMs(waveforms.cols());
    parallelFor(waveforms.cols(), [&](Index node) {
        const Signal smooth = transformStretches(
            waveforms.col(node), [&](const Signal& stretch) { return movingMean(stretch, reach); });
        const std::vector<double>& timesS = activations.timesS[node];
        std::vector<double> beatsMs;
        for (std::size_t beat = 0; beat < timesS.size(); ++beat) {
            const Span frames{timeline.nearestSample(timesS[beat]),
                              beat + 1 < timesS.size() ? timeline.nearestSample(timesS[beat + 1])
                                                       : smooth.size()};
            // A recording that begins within an upstroke does not show its rest.
            if (4 * frames.first >= restFrames)
                beatsMs.push_back(
                    1000 * (timeline.startS +
                            repolarisationFrame(
                                smooth, std::max<Index>(0, frames.first - restFrames), frames) /
                                timeline.rateHz -
                            timesS[beat]));
        }
        durationsMs[node] = static_cast<float>(median(beatsMs));
    });
    return scaledAroundMiddle(steadyFieldOn(map, "ms", withSupport(durationsMs, *map)));
}

} // namespace atrialab
