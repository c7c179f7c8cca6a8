#include "mapping/activation/cross_check.h"

#include "base/parallel.h"

#include <map>

namespace atrialab {
namespace {

constexpr Index foldCount = 6;

/// The encoder's own reading must be this good to judge another by.
constexpr float trustedMs = 12;

Eigen::VectorXcf meanOf(const std::vector<Dwell>& dwells, Span frames) {
    Eigen::VectorXcf sums = Eigen::VectorXcf::Zero(frames.size());
    for (const Dwell& dwell : dwells)
        if (const Span shared = overlap(dwell.frames, frames); shared.size() > 0)
            sums.segment(shared.first - frames.first, shared.size()) +=
                dwell.trace->local.segment(dwell.trace->rowOf(shared.first), shared.size());
    return sums;
}

} // namespace

ActivationPhase phaseRead(const PhaseTrace& trace, Index frame) {
    const Phasor turn = trace.at(frame + 2) * std::conj(trace.at(frame - 2));
    const auto turnsPerS = static_cast<float>(std::arg(turn) / (2 * pi) / 0.04);
    const Phasor phasor = trace.at(frame) / (std::abs(trace.at(frame)) + 1e-9F);
    return {phasor, 1 / std::max(turnsPerS, static_cast<float>(1 / longestTurnS)),
            turnsPerS < 1.5F && phasor.real() < -0.9F};
}

void CrossCheck::Reading::add(const Reading& other, double weight) {
    for (const auto sum : {&Reading::frames, &Reading::actual, &Reading::expected, &Reading::blind})
        this->*sum += weight * other.*sum;
}

CrossCheck::Reading compareWith(const Dwell& dwell, const WallEstimate& estimate, Index point,
                                Index firstFrame, const Eigen::VectorXcf& blind) {
    CrossCheck::Reading reading{dwell.place};
    const Span frames = overlap(dwell.frames, {firstFrame, firstFrame + estimate.phasors.rows()});
    for (Index frame = frames.first; frame < frames.end; ++frame) {
        const Index row = frame - firstFrame;
        const float ownMs = dwell.trace->errorMs[dwell.trace->rowOf(frame)];
        const ActivationPhase read = phaseRead(*dwell.trace, frame);
        if (read.resting || ownMs > trustedMs || estimate.phasors(row, point) == Phasor())
            continue;
        reading.add({.frames = 1,
                     .actual = timingErrorMs(estimate.phasors(row, point), read),
                     .expected = std::hypot(estimate.errorMs(row, point), ownMs),
                     .blind = timingErrorMs(blind[row], read)});
    }
    return reading;
}

CrossCheck::CrossCheck(const std::vector<Dwell>& dwells, const WallEstimator& estimator,
                       Index frameCount) {
    std::map<Index, Index> ranks;
    for (const Dwell& dwell : dwells)
        ranks.try_emplace(dwell.trace->channel, std::ssize(ranks));
    channelCount = std::ssize(ranks);
    const std::vector<Span> pieces = piecesOf(frameCount);
    std::vector<std::vector<Reading>> byTask(pieces.size() * foldCount);
    parallelFor(std::ssize(byTask), [&](Index task) {
        const Span frames = pieces[task / foldCount];
        std::vector<Dwell> visible;
        std::vector<Dwell> hidden;
        for (const Dwell& dwell : dwells)
            if (overlap(dwell.frames, frames).size() > 0)
                (ranks.at(dwell.trace->channel) % foldCount == task % foldCount ? hidden : visible)
                    .push_back(dwell);
        std::vector<WallPoint> places;
        std::ranges::transform(hidden, std::back_inserter(places), &Dwell::place);
        const WallEstimate estimate = estimator(visible, places, frames);
        const Eigen::VectorXcf blind = meanOf(visible, frames);
        for (Index point = 0; point < std::ssize(hidden); ++point)
            byTask[task].push_back(
                compareWith(hidden[point], estimate, point, frames.first, blind));
    });
    readings.resize(pieces.size());
    for (std::size_t task = 0; task < byTask.size(); ++task) {
        for (const Reading& reading : byTask[task]) {
            readings[task / foldCount].push_back(reading);
            total.add(reading);
        }
    }
}

bool CrossCheck::showsSkill() const {
    // The fewer the channels, the more a gain may be luck.
    return total.frames > 100 &&
           total.actual < (0.95 - 0.35 / std::sqrt(channelCount)) * total.blind;
}

Eigen::VectorXf CrossCheck::factorsAt(const std::vector<WallPoint>& points,
                                      std::size_t piece) const {
    constexpr float regionMm = 14;
    // On virtual patients, the error at hidden electrodes is this share of the expected one when
    // the error at the nodes is as expected: the encoder's errors at neighbours are alike.
    constexpr double usualRatio = 0.85;
    Reading whole;
    for (const Reading& reading : readings[piece])
        whole.add(reading);
    whole.add(total, 200 / std::max(1.0, total.frames));
    return Eigen::VectorXf::NullaryExpr(std::ssize(points), [&](Index point) {
        Reading near;
        near.add(whole, 1000 / std::max(1.0, whole.frames));
        for (const Reading& reading : readings[piece])
            near.add(reading,
                     std::exp(-(reading.place.unfolded - points[point].unfolded).squaredNorm() /
                              (2 * regionMm * regionMm)));
        return static_cast<float>(std::max(0.9, near.actual / (usualRatio * near.expected + 1e-9)));
    });
}

} // namespace atrialab
