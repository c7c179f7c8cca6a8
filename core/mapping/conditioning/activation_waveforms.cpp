#include "mapping/conditioning/activation_waveforms.h"

#include "base/parallel.h"
#include "mapping/conditioning/clean_signals.h"
#include "mapping/phase/preparation.h"
#include "signal/cycle.h"
#include "signal/filters.h"
#include "signal/recomposition.h"

#include <algorithm>

namespace atrialab {
namespace {

constexpr double targetFrameRateHz = 100;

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
                 piece(Eigen::seq(firstFrame * step - span.first, Eigen::indexing::last, step))});
        }
    }
    return stretches;
}

/// `tempo` is how many times as fast as a human heart's the rhythm may be.
std::optional<double> cycleHzOf(const std::vector<Stretch>& stretches, double frameRateHz,
                                double tempo) {
    std::vector<Signal> waveforms;
    waveforms.reserve(stretches.size());
    for (const Stretch& stretch : stretches)
        waveforms.push_back(lowPass(stretch.waveform, frameRateHz, 14 * tempo));
    return dominantCycleHz(waveforms, frameRateHz, fastestHumanCycleHz * tempo);
}

Index frameStepOf(const Recording& recording, double tempo) {
    return std::max<Index>(1, std::lround(recording.timeline.rateHz / (targetFrameRateHz * tempo)));
}

double tempoOf(const Recording& recording, const std::vector<Signal>& signals, const Mesh& wall) {
    constexpr double framesPerCycle = 16;
    const double highest = fastestRhythmHzOf(wall) / fastestHumanCycleHz;
    if (highest <= 1)
        return 1;
    const Index step = frameStepOf(recording, highest);
    const double cycleHz = cycleHzOf(framedStretches(recording, signals, step),
                                     recording.timeline.rateHz / static_cast<double>(step), highest)
                               .value_or(0);
    return cycleHz > 10 ? framesPerCycle * cycleHz / targetFrameRateHz : 1;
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

std::vector<Span> framesOfOtherRhythm(const ActivationWaveforms& strengths, double tempo) {
    const double rateHz = strengths.timeline.rateHz;
    const Index hop = strengths.timeline.samplesIn(std::max(1.0, 1.2 / strengths.cycleHz));
    const Index end = strengths.frameCount;
    std::vector<char> differs(std::max<Index>(0, end / hop - 2));
    parallelFor(std::ssize(differs), [&](Index window) {
        std::vector<Stretch> parts;
        for (const Stretch& stretch : strengths.stretches)
            if (const Span part =
                    overlap({window * hop, (window + 3) * hop},
                            {stretch.firstFrame, stretch.firstFrame + stretch.waveform.size()});
                part.size() > 2 * hop)
                parts.push_back({.waveform = stretch.waveform.segment(
                                     part.first - stretch.firstFrame, part.size())});
        const double ratio =
            cycleHzOf(parts, rateHz, tempo).value_or(strengths.cycleHz) / strengths.cycleHz;
        differs[window] = ratio > 1.7 || ratio < 1 / 1.7 ? 1 : 0;
    });
    std::vector<Span> spans =
        spansWhere(std::ssize(differs), [&](Index window) { return differs[window] != 0; });
    for (Span& span : spans)
        span = {span.first * hop, span.end == std::ssize(differs) ? end : (span.end + 2) * hop};
    return spans;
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
    return extractWaveforms(recording, {});
}

ActivationWaveforms extractWaveforms(const Recording& recording, const Mesh& wall) {
    const double rateHz = recording.timeline.rateHz;
    std::vector<Signal> signals = conditionedChannels(recording);
    const double tempo = tempoOf(recording, signals, wall);
    const Index step = frameStepOf(recording, tempo);
    ActivationWaveforms activations{
        {rateHz / static_cast<double>(step), recording.timeline.startS}};
    const auto frame = [&](const std::vector<Signal>& conditioned) {
        activations.stretches = framedStretches(recording, conditioned, step);
        activations.cycleHz =
            cycleHzOf(activations.stretches, activations.timeline.rateHz, tempo).value_or(0);
    };
    const double inferredBeatHz = removeVentricles(recording, signals);
    frame(signals);
    // What all electrograms share at the atrium's own rate is the atrium, not the ventricles.
    if (activations.cycleHz < 1.5 * inferredBeatHz)
        frame(conditionedChannels(recording));

    if (activations.cycleHz > 0) {
        trimToMeasurements(activations);
        if (std::ranges::any_of(recording.channels, isElectrogram))
            activations.otherRhythm = framesOfOtherRhythm(activations, tempo);
        recomposeStretches(activations, recording);
    }
    if (activations.cycleHz == 0 || activations.stretches.empty())
        throw Error("the signals show no cycle between 0.6 and {:.0f} Hz; each site needs a few "
                    "uninterrupted cycles. Check the sampling rate too",
                    fastestRhythmHzOf(wall));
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
