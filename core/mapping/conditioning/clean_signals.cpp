#include "mapping/conditioning/clean_signals.h"

#include "base/parallel.h"
#include "signal/far_field.h"
#include "signal/filters.h"

#include <algorithm>
#include <utility>

namespace atrialab {
namespace {

/// An electrode that jumps this far is at a new site, whose signal does not continue the last.
constexpr double newSiteMm = 8;

/// A dropped sample or two must not cut a channel into pieces shorter than a cycle.
Signal bridgeDropouts(Signal signal, const Timeline& timeline) {
    const std::vector<Span> spans = measuredSpans(signal);
    for (std::size_t next = 1; next < spans.size(); ++next) {
        const Index last = spans[next - 1].end - 1;
        const Index length = spans[next].first - last + 1;
        if (length - 2 <= timeline.samplesIn(0.02))
            signal.segment(last, length) =
                Signal::LinSpaced(length, signal[last], signal[spans[next].first]);
    }
    return signal;
}

} // namespace

std::vector<Span> spansAtOneSite(const Signal& signal, const ElectrodePath& path,
                                 const Timeline& timeline) {
    std::vector<Index> jumps;
    for (std::size_t entry = 1; entry < path.positions().size(); ++entry)
        if ((path.positions()[entry] - path.positions()[entry - 1]).norm() > newSiteMm)
            jumps.push_back(timeline.nearestSample(path.timesS()[entry]));
    std::vector<Span> spans;
    for (Span span : measuredSpans(signal)) {
        for (auto jump = std::ranges::upper_bound(jumps, span.first);
             jump != jumps.end() && *jump < span.end; ++jump)
            spans.push_back({std::exchange(span.first, *jump), *jump});
        spans.push_back(span);
    }
    return spans;
}

bool isElectrogram(const Channel& channel) {
    return channel.type == SignalType::Unipolar || channel.type == SignalType::Bipolar;
}

std::vector<Signal> conditionedChannels(const Recording& recording) {
    const Timeline& timeline = recording.timeline;
    std::vector<Signal> signals(recording.channels.size());
    parallelFor(std::ssize(signals), [&](Index index) {
        const Channel& channel = recording.channels[index];
        Signal& signal = signals[index] = bridgeDropouts(channel.usableSamples(), timeline);
        if (channel.type == SignalType::Potential)
            return;
        for (const Span span : spansAtOneSite(signal, channel.electrode, timeline)) {
            auto piece = signal.segment(span.first, span.size());
            piece = removeMains(highPass(piece, timeline.rateHz, 1), timeline.rateHz);
        }
    });
    return signals;
}

double removeVentricles(const Recording& recording, std::vector<Signal>& signals) {
    constexpr std::size_t mostChannels = 64;
    std::vector<Signal> references;
    std::vector<Signal> unipolar;
    for (std::size_t index = 0; index < signals.size(); ++index) {
        const SignalType type = recording.channels[index].type;
        if (type == SignalType::Surface)
            references.push_back(signals[index]);
        else if (type == SignalType::Unipolar && index % (signals.size() / mostChannels + 1) == 0)
            unipolar.push_back(signals[index]);
    }
    const bool hasLeads = !references.empty();
    if (!hasLeads && unipolar.size() >= 8)
        references.push_back(commonSignal(unipolar));

    std::vector<Index> beats;
    for (auto lead = references.begin(); lead != references.end() && beats.size() < 2; ++lead)
        beats = findQrsComplexes(*lead, recording.timeline.rateHz);
    if (beats.size() < 2)
        return 0;
    for (std::size_t index = 0; index < signals.size(); ++index)
        if (isElectrogram(recording.channels[index]))
            signals[index] =
                removeFarField(signals[index], references, beats, recording.timeline.rateHz);
    return hasLeads ? 0 : static_cast<double>(beats.size()) / recording.durationS();
}

} // namespace atrialab
