#include "mapping/phase/phase.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "mapping/conditioning/activation_waveforms.h"
#include "mapping/phase/preparation.h"
#include "mapping/phase/singularities.h"
#include "mapping/phase/tracking.h"
#include "signal/cycle.h"

namespace atrialab {
namespace {

/// The values themselves, or for electrograms their activation waveform, on the map's frames.
Frames waveformOf(const SurfaceMap& map) {
    if (map.signalType == SignalType::Potential)
        return map.values;
    const ActivationWaveforms activations = extractWaveforms(asRecording(map), map.mesh);
    const Frames coarse = toFrames(activations, map.values.cols());
    Frames waveform(map.values.rows(), map.values.cols());
    for (Index frame = 0; frame < waveform.rows(); ++frame) {
        const double place =
            (map.timeline.timeS(frame) - activations.timeline.startS) * activations.timeline.rateHz;
        const auto before = std::clamp<Index>(static_cast<Index>(place), 0, coarse.rows() - 2);
        const auto share =
            static_cast<float>(std::clamp(place - static_cast<double>(before), 0.0, 1.0));
        waveform.row(frame) = (1 - share) * coarse.row(before) + share * coarse.row(before + 1);
    }
    return map.values.array().isNaN().select(map.values, waveform);
}

/// From the nodes that the data supports best; the others' values may be mostly guesswork.
std::optional<double> cycleHzOf(const SurfaceMap& map, const Frames& waveform) {
    constexpr Index mostNodes = 200;
    Eigen::RowVectorXf support = Eigen::RowVectorXf::Ones(waveform.cols());
    if (map.support.size() > 0)
        support = map.support.colwise().mean();
    std::vector<Index> nodes;
    for (Index node = 0; node < waveform.cols(); ++node)
        if (support[node] >= 0.5F * support.maxCoeff())
            nodes.push_back(node);
    std::vector<Signal> stretches;
    for (std::size_t rank = 0; rank < nodes.size(); rank += nodes.size() / mostNodes + 1) {
        const Signal signal = waveform.col(nodes[rank]);
        for (const Span span : measuredSpans(signal))
            stretches.emplace_back(signal.segment(span.first, span.size()));
    }
    return dominantCycleHz(stretches, map.timeline.rateHz, fastestRhythmHzOf(map.mesh));
}

Frames phaseOf(const Frames& waveform, double cyclesPerFrame) {
    Frames phase = Frames::Constant(waveform.rows(), waveform.cols(), notMeasured);
    Eigen::VectorXf amplitudes = Eigen::VectorXf::Zero(waveform.cols());
    parallelFor(waveform.cols(), [&](Index node) {
        const Signal signal = waveform.col(node);
        for (const Span span : measuredSpans(signal)) {
            if (cyclesPerFrame * static_cast<double>(span.size()) < 0.8)
                continue;
            const Eigen::VectorXcf analytic =
                analyticSignal(signal.segment(span.first, span.size()), cyclesPerFrame);
            phase.col(node).segment(span.first, span.size()) = analytic.array().arg();
            amplitudes[node] = std::max(amplitudes[node], analytic.cwiseAbs().mean());
        }
    });
    // Scar has no phase: the angle of its noise would be full of singularities.
    const double silent = 0.04 * quantile(amplitudes, 0.9);
    for (Index node = 0; node < waveform.cols(); ++node)
        if (amplitudes[node] <= silent)
            phase.col(node).fill(notMeasured);
    return phase;
}

} // namespace

void analysePhase(SurfaceMap& map) {
    if (map.hasOwnPhase)
        return;
    const Frames waveform = waveformOf(map);
    const auto cycleHz = cycleHzOf(map, waveform);
    // A single wave has no cycle, but it has a phase: one turn over the whole recording.
    map.cycleHz = cycleHz.value_or(1 / map.timeline.secondsIn(map.frameCount()));
    map.phase = phaseOf(waveform, map.cycleHz / map.timeline.rateHz);

    const SingularityFinder finder(map);
    std::vector<std::vector<Singularity>> inTissue(map.frameCount());
    std::vector<std::vector<Singularity>> aroundOpenings(map.frameCount());
    parallelFor(map.frameCount(), [&](Index frame) {
        inTissue[frame] = finder.inTissue(frame);
        aroundOpenings[frame] = finder.aroundOpenings(frame);
    });
    map.tracks = linkTracks(map, inTissue, TrackKind::Rotor);
    std::ranges::move(linkTracks(map, aroundOpenings, TrackKind::Anatomical),
                      std::back_inserter(map.tracks));
}

} // namespace atrialab
