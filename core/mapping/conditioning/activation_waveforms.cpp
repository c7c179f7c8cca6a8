#include "mapping/conditioning/activation_waveforms.h"

#include "base/parallel.h"
#include "signal/cycle.h"
#include "signal/far_field.h"
#include "signal/filters.h"
#include "signal/recomposition.h"

#include <algorithm>
#include <utility>

namespace atrialab {
namespace {

constexpr double targetFrameRateHz = 100;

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

/// Each channel's usable samples; electrograms and surface leads without drift and mains.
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

/// Takes the ventricles out of the electrograms, and returns the rate of the beats if only the
/// electrograms themselves showed them.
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

/// A potential, or an electrogram's deflection strength, at every `step`th sample.
std::vector<Stretch> framedStretches(const Recording& recording, const std::vector<Signal>& signals,
                                     Index step) {
    std::vector<Stretch> stretches;
    for (Index index = 0; index < std::ssize(signals); ++index) {
        const Channel& channel = recording.channels[index];
        if (channel.type == SignalType::Surface)
            continue;
        for (const Span span :
             spansAtOneSite(signals[index], channel.electrode, recording.timeline)) {
            const Index firstFrame = (span.first + step - 1) / step;
            if (firstFrame * step >= span.end)
                continue;
            Signal piece = signals[index].segment(span.first, span.size());
            if (isElectrogram(channel))
                piece = movingMean(
                    deflectionStrength(piece, recording.timeline.rateHz, channel.type), step / 2);
            piece = movingMean(piece, step / 3);
            stretches.push_back(
                {index, firstFrame,
                 piece(Eigen::seq(firstFrame * step - span.first, Eigen::last, step))});
        }
    }
    return stretches;
}

std::optional<double> cycleHzOf(const std::vector<Stretch>& stretches, double frameRateHz) {
    std::vector<Signal> waveforms;
    waveforms.reserve(stretches.size());
    for (const Stretch& stretch : stretches)
        waveforms.push_back(lowPass(stretch.waveform, frameRateHz, 14));
    return dominantCycleHz(waveforms, frameRateHz);
}

void recomposeStretches(ActivationWaveforms& activations, const Recording& recording) {
    const double cyclesPerFrame = activations.cycleHz / activations.timeline.rateHz;
    std::erase_if(activations.stretches, [&](const Stretch& stretch) {
        return isElectrogram(recording.channels[stretch.channel]) &&
               cyclesPerFrame * static_cast<double>(stretch.waveform.size()) < 0.8;
    });
    for (Stretch& stretch : activations.stretches) {
        const Channel& channel = recording.channels[stretch.channel];
        if (isElectrogram(channel))
            stretch.waveform = recompose(stretch.waveform, cyclesPerFrame);
        activations.unit = isElectrogram(channel) ? "a.u." : channel.unit;
    }
}

void trimToMeasurements(ActivationWaveforms& activations) {
    const Index first =
        std::ranges::min(activations.stretches, {}, &Stretch::firstFrame).firstFrame;
    activations.timeline.startS = activations.timeline.timeS(first);
    for (Stretch& stretch : activations.stretches) {
        stretch.firstFrame -= first;
        activations.frameCount =
            std::max(activations.frameCount, stretch.firstFrame + stretch.waveform.size());
    }
}

} // namespace

ActivationWaveforms extractWaveforms(const Recording& recording) {
    const double rateHz = recording.timeline.rateHz;
    const Index step = std::max<Index>(1, std::lround(rateHz / targetFrameRateHz));
    ActivationWaveforms activations{
        {rateHz / static_cast<double>(step), recording.timeline.startS}};
    const auto frame = [&](const std::vector<Signal>& signals) {
        activations.stretches = framedStretches(recording, signals, step);
        activations.cycleHz =
            cycleHzOf(activations.stretches, activations.timeline.rateHz).value_or(0);
    };
    std::vector<Signal> signals = conditionedChannels(recording);
    const double inferredBeatHz = removeVentricles(recording, signals);
    frame(signals);
    // What all electrograms share at the atrium's own rate is the atrium, not the ventricles.
    if (activations.cycleHz < 1.5 * inferredBeatHz)
        frame(conditionedChannels(recording));

    if (activations.cycleHz > 0)
        recomposeStretches(activations, recording);
    if (activations.cycleHz == 0 || activations.stretches.empty())
        throw Error("the signals show no cycle between 0.6 and 15 Hz; each site needs a few "
                    "uninterrupted cycles. Check the sampling rate too");
    trimToMeasurements(activations);
    return activations;
}

Frames toFrames(const ActivationWaveforms& activations, Index channelCount) {
    Frames frames = Frames::Constant(activations.frameCount, channelCount, notMeasured);
    for (const Stretch& stretch : activations.stretches)
        frames.col(stretch.channel).segment(stretch.firstFrame, stretch.waveform.size()) =
            stretch.waveform;
    return frames;
}

Recording asRecording(const SurfaceMap& map) {
    Recording recording{map.name, map.origin, map.timeline, map.chamber};
    for (Index node = 0; node < map.mesh.vertexCount(); ++node) {
        const ElectrodePath fixed(map.mesh.vertices[node]);
        recording.channels.push_back({fmt::format("node {}", node), map.unit, map.signalType,
                                      map.values.col(node), fixed, fixed});
    }
    return recording;
}

} // namespace atrialab
