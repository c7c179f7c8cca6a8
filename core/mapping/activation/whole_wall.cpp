#include "mapping/activation/whole_wall.h"

#include "base/counted_tasks.h"
#include "geometry/vertex_locator.h"
#include "mapping/activation/activation_map.h"
#include "mapping/activation/replay.h"
#include "mapping/activation/rotors.h"
#include "mapping/validation/reconstruction.h"

namespace atrialab {
namespace {

WallEstimate estimateAll(const TracedRecording& recording, const WallEstimator& estimator,
                         const CrossCheck& check, const Progress& progress) {
    constexpr Index parts = 2; // So that a short recording keeps two threads busy.
    const std::vector<Span> pieces = piecesOf(recording.frameCount);
    const Index nodeCount = std::ssize(recording.nodes);
    WallEstimate whole(recording.frameCount, nodeCount);
    std::vector<Frames> states(parts * pieces.size());
    std::vector<Frames> traits(states.size());
    runCounted(std::ssize(states), progress, "Reconstructing", [&](Index task) {
        const Span frames = pieces[task / parts];
        const Span nodes{task % parts * nodeCount / parts, (task % parts + 1) * nodeCount / parts};
        const std::vector points(recording.nodes.begin() + nodes.first,
                                 recording.nodes.begin() + nodes.end);
        WallEstimate part = estimator(recording.dwells, points, frames);
        const Eigen::VectorXf factors = check.factorsAt(points, task / parts);
        const auto blockOf = [&](auto& array) {
            return array.block(frames.first, nodes.first, frames.size(), nodes.size());
        };
        blockOf(whole.phasors) = part.phasors;
        blockOf(whole.errorMs) = (part.errorMs * factors.asDiagonal()).cwiseMin(missedActivationMs);
        // Where the network is worse than it thinks, so are its rotors.
        const Eigen::VectorXf trust = (1.3F / factors.array()).square().min(1);
        for (int sense = 0; sense < 2; ++sense)
            blockOf(whole.rotorOdds[sense]) = part.rotorOdds[sense] * trust.asDiagonal();
        states[task] = std::move(part.states);
        traits[task] = std::move(part.traits);
    });
    whole.states.setZero(recording.frameCount, states[0].cols());
    whole.traits.setZero(1, traits[0].cols());
    for (std::size_t task = 0; task < states.size(); ++task) {
        whole.states.middleRows(pieces[task / parts].first, states[task].rows()) +=
            states[task] / parts;
        whole.traits += traits[task] / static_cast<float>(traits.size());
    }
    return whole;
}

/// Without skill, the estimate at an electrode's node is what was read there, and the rest unknown.
void keepOnlyMeasured(WallEstimate& estimate, const TracedRecording& recording,
                      const std::vector<MeasuredSpan>& measured) {
    estimate.errorMs.fill(missedActivationMs);
    for (Eigen::MatrixXf& odds : estimate.rotorOdds)
        odds.setZero();
    for (std::size_t dwell = 0; dwell < measured.size(); ++dwell) {
        const PhaseTrace& trace = *recording.dwells[dwell].trace;
        const auto& [node, frames] = measured[dwell];
        const auto own = Eigen::seqN(trace.rowOf(frames.first), frames.size());
        estimate.phasors.col(node).segment(frames.first, frames.size()) = trace.local(own);
        estimate.errorMs.col(node).segment(frames.first, frames.size()) = trace.errorMs(own);
    }
}

std::string inWords(const CrossCheck& check, double replayedShare) {
    const CrossCheck::Reading& total = check.total;
    if (total.frames == 0)
        return "No electrode had clear activations and another one near it, so nothing could be "
               "checked.";
    std::string words = fmt::format("Each of the {} channels was hidden in turn and predicted from "
                                    "the others. The timing error "
                                    "there was {:.1f} ms, where the network expected {:.1f} ms; "
                                    "the mean of all channels, which "
                                    "knows no positions, had {:.1f} ms.",
                                    check.channelCount, total.actual / total.frames,
                                    total.expected / total.frames, total.blind / total.frames);
    if (!check.showsSkill())
        words += " That is no evidence that it can predict this recording, so only the measured "
                 "sites count as supported.";
    if (replayedShare >= 0.005)
        words += fmt::format(" The rhythm repeats, so {:.0f}% of the map is replayed from what the "
                             "catheter recorded there at other times.",
                             100 * replayedShare);
    return words;
}

} // namespace

void requireEnoughData(const TracedRecording& recording) {
    constexpr double shortestS = 0.4;
    std::vector<Dwell> sites;
    for (const Dwell& dwell : recording.dwells)
        if (sites.size() < fewestSites && !isWithin(1, dwell.place, sites))
            sites.push_back(dwell);
    requireEnoughSites(sites.size());
    if (const double seconds = recording.timeline.secondsIn(recording.frameCount);
        seconds < shortestS)
        throw Error("a map needs at least {} s, about three cycles of fibrillation, and this "
                    "recording has {:.2f} s",
                    shortestS, seconds);
}

std::vector<DetectedActivation> activationsIn(const std::vector<PhaseTrace>& traces,
                                              const Timeline& timeline) {
    std::vector<DetectedActivation> found;
    for (const PhaseTrace& trace : traces) {
        const Timeline own{timeline.rateHz, timeline.timeS(trace.frames.first)};
        for (const double timeS : activationsOf(trace.local, own))
            if (trace.errorMs[own.nearestSample(timeS)] < unsupportedMs)
                found.push_back({trace.channel, timeS});
    }
    return found;
}

SurfaceMap mapWholeWall(const TracedRecording& recording, const WallEstimator& estimator,
                        const CrossCheck& check, bool doubtfulPositions, Frames& traits,
                        const Progress& progress) {
    SurfaceMap map{.mesh = recording.graph,
                   .timeline = recording.timeline,
                   .unit = "a.u.",
                   .origin = Origin::Imputed};
    const VertexLocator locator(recording.graph);
    for (const Dwell& dwell : recording.dwells)
        map.measured.push_back(
            {static_cast<int>(locator.nearest(dwell.place.position.cast<double>())), dwell.frames});
    WallEstimate estimate = estimateAll(recording, estimator, check, progress.part(0, 0.9));
    if (!estimate.phasors.allFinite())
        throw Error("the reconstruction holds NaN; the model's weights may be damaged");
    const bool trusted = check.showsSkill() && !doubtfulPositions;
    const double replayedShare = trusted ? addReplay(estimate, recording.dwells, recording.nodes,
                                                     recording.timeline, estimator)
                                         : 0;
    if (!trusted)
        keepOnlyMeasured(estimate, recording, map.measured);

    progress(0.9, "Tracking rotors");
    drawActivations(map, estimate);
    for (const auto& [node, frames] : map.measured)
        for (Frames* bound : {&map.lower, &map.upper})
            bound->col(node).segment(frames.first, frames.size()) =
                map.values.col(node).segment(frames.first, frames.size());
    map.tracks = trackRotors(map, estimate);
    map.hiddenStates = std::move(estimate.states);
    traits = std::move(estimate.traits);
    map.selfCheck = inWords(check, replayedShare);
    map.conclusion =
        trusted && map.supportedShare() >= 0.005
            ? fmt::format(
                  "Reliable on {:.0f}% of the wall; activation times are good to about {:.0f} ms.",
                  100 * map.supportedShare(), shownErrorMs(map))
            : onlyMeasuredConclusion;
    return map;
}

} // namespace atrialab
