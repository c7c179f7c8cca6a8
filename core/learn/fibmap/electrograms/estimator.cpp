#include "learn/fibmap/electrograms/estimator.h"

#include "learn/fibmap/electrograms/wave_network.h"

#include <span>

namespace atrialab {
namespace {

constexpr Index framesInStep = Queries::framesPerStep;

/// Windows are as long as training's longest, and a batch of points fits the processor's cache.
constexpr Index windowSteps = 25;
constexpr Index runUpSteps = 2;
constexpr Index batchPoints = 24;

std::vector<Index> reachedPoints(const ElectrodeGraph& graph, const std::vector<WallPoint>& points,
                                 Span steps) {
    std::vector<Dwell> during;
    for (const ElectrodeGraph::Member& member : graph.members())
        if (overlap(member.steps, steps).size() > 0)
            during.push_back(member.dwell);
    std::vector<Index> reached;
    for (Index point = 0; point < std::ssize(points); ++point)
        if (isWithin(networkReachMm, points[point], during))
            reached.push_back(point);
    return reached;
}

/// Copies the steps of `window` from a run that began at `firstStep`.
void keep(WallEstimate& estimate, Span frames, const Queries& queries, const WaveOutput& output,
          std::span<const Index> points, Index firstStep, Span window) {
    const Frames real = toFrames(output.phase.real);
    const Frames imaginary = toFrames(output.phase.imaginary);
    const Frames errorsMs = toFrames(output.phase.errorMs);
    const Frames odds = toFrames(output.rotorLogits.sigmoid());
    const Frames states = toFrames(output.states.sum(1));
    const Span kept = overlap(frames, {framesInStep * window.first, framesInStep * window.end});
    for (Index frame = kept.first; frame < kept.end; ++frame) {
        const Index step = frame / framesInStep - firstStep;
        const Index at = frame - frames.first;
        estimate.states.row(at) += states.row(step) / static_cast<float>(estimate.phasors.cols());
        for (Index point = 0; point < std::ssize(points); ++point) {
            const Index row = step * queries.pointCount + point;
            if (!(queries.nearestMm[row] < networkReachMm))
                continue;
            estimate.phasors(at, points[point]) = {real(row, frame % framesInStep),
                                                   imaginary(row, frame % framesInStep)};
            estimate.errorMs(at, points[point]) = errorsMs(row, 0);
            for (int sense = 0; sense < 2; ++sense)
                estimate.rotorOdds[sense](at, points[point]) = odds(row, sense);
        }
    }
}

} // namespace

WallEstimator waveEstimator(const Weights& weights) {
    return [weights](const std::vector<Dwell>& dwells, const std::vector<WallPoint>& points,
                     Span frames) {
        const torch::NoGradGuard inference;
        const Span steps{frames.first / framesInStep, (frames.end - 1) / framesInStep + 1};
        const Span wider{std::max<Index>(0, steps.first - runUpSteps), steps.end + runUpSteps};
        const ElectrodeGraph graph(dwells, wider);
        WallEstimate estimate(frames.size(), std::ssize(points));
        estimate.states.setZero(frames.size(), waveStateWidth);
        estimate.traits = graph.traits();
        const Index length = (steps.size() - 1) / ((steps.size() - 2) / (windowSteps + 1) + 1) + 1;
        for (Index first = steps.first; first < steps.end; first += length) {
            const Span window = overlap({first, first + length}, steps);
            const Span run = overlap({window.first - runUpSteps, window.end + runUpSteps}, wider);
            const std::vector<Index> reached = reachedPoints(graph, points, window);
            for (Index done = 0; done < std::ssize(reached); done += batchPoints) {
                const auto batch = std::span(reached).subspan(
                    done, std::min(batchPoints, std::ssize(reached) - done));
                Queries queries(std::ssize(batch), run.size());
                for (Index point = 0; point < queries.pointCount; ++point)
                    queries.describe(point, points[batch[point]], graph, run.first);
                keep(estimate, frames, queries, runWaveNetwork(weights, queries), batch, run.first,
                     window);
            }
        }
        return estimate;
    };
}

} // namespace atrialab
