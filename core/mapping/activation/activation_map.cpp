#include "mapping/activation/activation_map.h"

#include "base/parallel.h"
#include "base/statistics.h"

namespace atrialab {
namespace {

/// 80% of errors lie within this many times their mean.
constexpr double intervalReach = 1.55;

/// An action potential's true shape is not estimated. These bounds on it, a margin and factors on
/// its length, hold 80% of virtual patients' potentials.
constexpr float shapeMargin = 0.07F;
constexpr double shortestShare = 0.7;
constexpr double longestShare = 1.2;

/// Its upstroke spans two frames, so that a line between frames passes a half at the right time.
float actionPotentialAt(double sinceS, double lengthS) {
    const double rise = std::clamp(0.5 + sinceS / 0.02, 0.0, 1.0);
    const double age = std::max(0.0, sinceS - 0.02) / lengthS;
    const double fall = std::clamp((1.15 - age) / 0.6, 0.0, 1.0);
    return static_cast<float>(rise * (1 - 0.25 * age) * fall * fall * (3 - 2 * fall));
}

void addActionPotential(Signal& signal, const Timeline& timeline, double startS, double lengthS) {
    const Span frames = overlap(
        {timeline.nearestSample(startS) - 2, timeline.nearestSample(startS + 1.15 * lengthS) + 4},
        {0, signal.size()});
    for (Index frame = frames.first; frame < frames.end; ++frame)
        signal[frame] =
            std::max(signal[frame], actionPotentialAt(timeline.timeS(frame) - startS, lengthS));
}

/// A mean over about a cycle, in which frames at rest hardly count: rest is easy to get right.
Signal errorOfWaves(const Eigen::VectorXcf& phasors, const Signal& errorsMs) {
    constexpr float kept = 0.9F;
    const Eigen::ArrayXf weights = (1 + phasors.real().array()).max(0).square() + 1e-4F;
    const auto spread = [&](Eigen::ArrayXf values) {
        for (int pass = 0; pass < 2; ++pass) {
            for (Index frame = 1; frame < values.size(); ++frame)
                values[frame] += kept * values[frame - 1];
            values.reverseInPlace();
        }
        return values;
    };
    return spread(weights * errorsMs.array()) / spread(weights);
}

void drawNode(SurfaceMap& map, Index node, const ActivationTrain& train,
              const WallEstimate& estimate) {
    constexpr double longestPauseS = 1.8;
    const Timeline& timeline = map.timeline;
    const Signal errorsMs = errorOfWaves(estimate.phasors.col(node), estimate.errorMs.col(node));
    Signal values = Signal::Zero(map.frameCount());
    Signal lower = values;
    Signal upper = values;
    Signal awake = values;
    for (std::size_t wave = 0; wave < train.size(); ++wave) {
        const double timeS = train[wave];
        const double cycleS = wave + 1 < train.size() ? train[wave + 1] - timeS
                                                      : (wave > 0 ? timeS - train[wave - 1] : 1);
        const double lengthS = std::clamp(0.7 * cycleS - 0.02, 0.01, 0.2);
        const Index frame = std::min(map.frameCount() - 1, timeline.nearestSample(timeS));
        const double reachS = intervalReach * errorsMs[frame] / 1000;
        addActionPotential(values, timeline, timeS, lengthS);
        addActionPotential(upper, timeline, timeS - reachS, longestShare * lengthS + 2 * reachS);
        addActionPotential(lower, timeline, timeS + reachS,
                           std::max(1e-3, shortestShare * lengthS - 2 * reachS));
        const Index pause = timeline.samplesIn(longestPauseS / 2);
        const Span near = overlap({frame - pause, frame + pause}, {0, awake.size()});
        awake.segment(near.first, near.size()).setOnes();
    }
    const Eigen::Array<bool, Eigen::Dynamic, 1> known =
        awake.array() > 0 && estimate.phasors.col(node).cwiseAbs2().array() > 0;
    const Eigen::ArrayXf ignorance =
        known.select((errorsMs.array() / unsupportedMs - 1).max(0).min(1), 1);
    map.values.col(node) = values;
    map.lower.col(node) = (1 - ignorance) * lower.cwiseMin(values).array() - shapeMargin;
    map.upper.col(node) = upper.cwiseMax(values).array().max(ignorance) + shapeMargin;
    map.support.col(node) = known.select((1 - errorsMs.array() / unsupportedMs).max(0), 0);
    // A map's phase is zero at the waveform's crest, a quarter turn after the upstroke.
    map.phase.col(node) =
        known.select((estimate.phasors.col(node) * Phasor(0, -1)).array().arg(), notMeasured);
}

} // namespace

void drawActivations(SurfaceMap& map, const WallEstimate& estimate) {
    for (Frames* frames : {&map.values, &map.lower, &map.upper, &map.support, &map.phase})
        frames->resize(estimate.phasors.rows(), estimate.phasors.cols());
    std::vector<ActivationTrain> trains(estimate.phasors.cols());
    parallelFor(std::ssize(trains), [&](Index node) {
        trains[node] = activationsOf(estimate.phasors.col(node), map.timeline);
        drawNode(map, node, trains[node], estimate);
    });
    const double cycleS = medianIntervalS(trains);
    map.cycleHz = 1 / (std::isnan(cycleS) ? map.timeline.secondsIn(map.frameCount()) : cycleS);
    map.hasOwnPhase = true;
}

double shownErrorMs(const SurfaceMap& map) {
    const auto shown = map.support.array() >= minimumSupport;
    return unsupportedMs * shown.select(1 - map.support.array(), 0).cast<double>().sum() /
           static_cast<double>(shown.count());
}

} // namespace atrialab
