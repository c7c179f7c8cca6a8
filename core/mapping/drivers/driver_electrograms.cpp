#include "mapping/drivers/driver_electrograms.h"

#include "mapping/layers/activation_times.h"
#include "signal/deflections.h"

namespace atrialab {
namespace {

/// The map's own marks, if it has any.
std::vector<double> marksOn(const Signal& samples, const Timeline& timeline, Index channel,
                            const MapSources& sources) {
    const SignalType type = sources.recording->header.channels[channel].type;
    if (sources.map->activations.empty())
        return type == SignalType::Potential ? ActivationTimes(samples, timeline).timesS[0]
                                             : deflectionTimesS(samples, timeline, type);
    std::vector<double> timesS;
    for (const DetectedActivation& mark : sources.map->activations)
        if (mark.channel == channel && mark.timeS >= timeline.startS &&
            mark.timeS < timeline.timeS(samples.size()))
            timesS.push_back(mark.timeS);
    return timesS;
}

/// A cycle has no first electrode, so the order begins after the longest wait between two.
void sortByActivation(std::vector<DriverElectrograms::Trace>& traces, double startS,
                      double cycleS) {
    const auto angleOf = [&](const DriverElectrograms::Trace& trace) {
        std::complex<double> sum;
        for (const double timeS : trace.activationsS)
            sum += std::polar(1.0, 2 * pi * (timeS - startS) / cycleS);
        return std::arg(sum);
    };
    std::ranges::stable_sort(traces, {}, angleOf);
    Index first = 0;
    double longest = 0;
    for (Index rank = 0; rank < std::ssize(traces); ++rank) {
        const double before =
            rank > 0 ? angleOf(traces[rank - 1]) : angleOf(traces.back()) - 2 * pi;
        if (const double wait = angleOf(traces[rank]) - before; wait > longest) {
            longest = wait;
            first = rank;
        }
    }
    std::rotate(traces.begin(), traces.begin() + first, traces.end());
}

} // namespace

DriverElectrograms electrogramsAround(const Driver& driver, double fromS,
                                      const MapSources& sources) {
    constexpr std::size_t mostTraces = 8;
    constexpr double reachMm = 22;
    const PagedRecording& recording = *sources.recording;
    const Timeline& clock = recording.header.timeline;
    const double cycleS = driver.cycleMs / 1000;
    const double seconds = std::clamp(4 * cycleS, 0.4, 1.8);
    const Span samples = overlap({clock.nearestSample(fromS), clock.nearestSample(fromS + seconds)},
                                 {0, recording.sampleCount});
    DriverElectrograms around{{clock.rateHz, clock.timeS(samples.first)}, recording.header.origin};
    if (samples.size() < 3)
        return around;
    const Frames page = recording.read(samples);
    const Index middle = (samples.first + samples.end) / 2;
    const ChannelNames leftOut = channelsLeftOutOf(sources);
    std::multimap<double, Index> byDistance;
    for (Index index = 0; index < page.cols(); ++index) {
        const Channel& channel = recording.header.channels[index];
        if (const auto place = channel.onWall.at(clock.timeS(middle));
            place && !channel.isExcluded(middle) && !leftOut.contains(channel.name))
            byDistance.emplace((*place - driver.position).norm(), index);
    }
    for (const auto& [distanceMm, index] : byDistance) {
        if (around.traces.size() == mostTraces || distanceMm > driver.radiusMm + reachMm)
            break;
        const Signal signal = page.col(index);
        if (std::vector<double> marksS = marksOn(signal, around.timeline, index, sources);
            !marksS.empty())
            around.traces.push_back(
                {recording.header.channels[index].name, distanceMm, signal, std::move(marksS)});
    }
    sortByActivation(around.traces, around.timeline.startS, cycleS);
    return around;
}

} // namespace atrialab
