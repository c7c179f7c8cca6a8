#include "denoise/neighbours.h"

#include "base/statistics.h"
#include "denoise/diastole.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

/// The upstroke's transients are each beat's own.
constexpr Index sharedFromMs = 25;
constexpr Index mostNeighbours = 10;
constexpr Index fewestNeighbours = 4;

struct Kinship {
    std::vector<Index> neighbours;
    Index first = 0;  ///< The sample from which the beat is compared.
    Signal remainder; ///< The beat less its neighbours' fitted shape; empty without enough of them.
};

/// Up to the next upstroke.
Span sharedSpanOf(const std::vector<BeatMeasures>& beats, Index beat, Index signalEnd) {
    const Index first = std::lround(beats[beat].upstrokeMs) + sharedFromMs;
    const Index end =
        beat + 1 < std::ssize(beats) ? std::lround(beats[beat + 1].upstrokeMs) - 10 : signalEnd;
    return {first, std::min(end, first + longestBeatMs)};
}

std::vector<Index> neighboursOf(const std::vector<BeatMeasures>& beats, Index beat,
                                Index signalEnd) {
    // The first beat's cycle is unknown, and the next is the best guess.
    const auto cycleOf = [&](Index index) {
        return beats[std::max<Index>(index, 1)].upstrokeMs -
               beats[std::max<Index>(index, 1) - 1].upstrokeMs;
    };
    const double neededMs =
        std::fmin(0.92 * static_cast<double>(sharedSpanOf(beats, beat, signalEnd).size()),
                  beats[beat].apdMs(90) + 60);
    std::vector<Index> neighbours;
    for (Index away = 2; away <= 24 && std::ssize(neighbours) < mostNeighbours; away += 2)
        for (const Index other : {beat - away, beat + away})
            if (other >= 0 && other < std::ssize(beats) &&
                areLikeCycles(cycleOf(other), cycleOf(beat)) &&
                static_cast<double>(sharedSpanOf(beats, other, signalEnd).size()) >= neededMs)
                neighbours.push_back(other);
    return neighbours;
}

/// Without the highest and the lowest at each sample, so that one odd beat passes nothing on.
Signal sharedShapeOf(const Signal& signal, const std::vector<BeatMeasures>& beats,
                     const std::vector<Index>& neighbours, Index length) {
    Eigen::MatrixXf shapes(length, std::ssize(neighbours));
    for (Index column = 0; column < shapes.cols(); ++column)
        shapes.col(column) =
            signal.segment(sharedSpanOf(beats, neighbours[column], signal.size()).first, length);
    return (shapes.rowwise().sum() - shapes.rowwise().maxCoeff() - shapes.rowwise().minCoeff()) /
           static_cast<float>(shapes.cols() - 2);
}

float valueBetweenSamples(const Signal& shape, double place) {
    place = std::clamp(place, 0.0, static_cast<double>(shape.size() - 1));
    const Index before = std::min(static_cast<Index>(place), shape.size() - 2);
    return std::lerp(shape[before], shape[before + 1],
                     static_cast<float>(place - static_cast<double>(before)));
}

/// By Gauss-Newton on steps rather than levels, as slow noise is much like a random walk. Steps
/// that fit badly count less.
Signal fittedShape(const Signal& shape, const Signal& beat) {
    constexpr Index stepMs = 12;
    const Signal smoothShape = movingMean(shape, 4);
    const Signal smoothBeat = movingMean(beat, 4);
    const Index count = (beat.size() - 1) / stepMs + 1;
    const double size = smoothShape.cwiseAbs().maxCoeff();
    double scale = 1;
    double pace = 1;
    for (int round = 0; round < 4; ++round) {
        Eigen::MatrixX3d levels = Eigen::MatrixX3d::Zero(count + 1, 3);
        for (Index step = 0; step < count; ++step) {
            const auto ms = static_cast<double>(step * stepMs);
            const double value = valueBetweenSamples(smoothShape, pace * ms);
            const double slope = (valueBetweenSamples(smoothShape, pace * ms + 4) -
                                  valueBetweenSamples(smoothShape, pace * ms - 4)) /
                                 8;
            levels.row(step + 1) << value, scale * slope * ms,
                smoothBeat[step * stepMs] - scale * value;
        }
        Eigen::MatrixX3d steps = (levels.bottomRows(count) - levels.topRows(count)) / size;
        steps.row(0) *= 0.3; // From rest over the upstroke, which is a far longer step.
        const Eigen::ArrayXd misfits = steps.col(2).array().abs();
        const Eigen::VectorXd weights = 1 / (1 + (misfits / (4 * misfits.mean() + 1e-6)).square());
        const Eigen::Matrix3d sums = steps.transpose() * weights.asDiagonal() * steps;
        const Eigen::Vector2d change =
            (sums.topLeftCorner<2, 2>() + 1e-4 * Eigen::Matrix2d::Identity()).inverse() *
            sums.col(2).head<2>();
        scale = std::clamp(scale + change[0], 0.3, 3.0);
        pace = std::clamp(pace + change[1], 0.6, 1.6);
    }
    return Signal::NullaryExpr(beat.size(), [&](Index ms) {
        return static_cast<float>(scale) *
               valueBetweenSamples(shape, pace * static_cast<double>(ms));
    });
}

Kinship kinshipOf(const Signal& signal, const std::vector<BeatMeasures>& beats, Index beat) {
    const Span span = sharedSpanOf(beats, beat, signal.size());
    Kinship kinship{neighboursOf(beats, beat, signal.size()), span.first};
    Index length = span.size();
    for (const Index other : kinship.neighbours)
        length = std::min(length, sharedSpanOf(beats, other, signal.size()).size());
    if (std::ssize(kinship.neighbours) < fewestNeighbours || length < 60)
        return kinship;
    const Signal own = signal.segment(span.first, length);
    if (const Signal remainder =
            own - fittedShape(sharedShapeOf(signal, beats, kinship.neighbours, length), own);
        remainder.allFinite())
        kinship.remainder = remainder;
    return kinship;
}

/// The share of the remainder to take away at each sample.
Signal removedShareOf(const Signal& remainder, double noiseShare, double usual) {
    const auto wiener = static_cast<float>(noiseShare * noiseShare);
    const Eigen::ArrayXf prominence =
        movingMean(remainder, 6).array().abs() / static_cast<float>(usual);
    // Widened, so that the flanks of what stands out are kept with its peak.
    const Eigen::ArrayXf kept =
        (4 * movingMean((prominence - 3.5F).max(0.0F).min(1.0F), 35).array()).min(1.0F);
    const Eigen::ArrayXf fromStart =
        Eigen::ArrayXf::LinSpaced(remainder.size(), 0, static_cast<float>(remainder.size() - 1)) /
        20;
    return wiener * (1 - kept) * fromStart.min(fromStart.reverse()).min(1.0F);
}

} // namespace

std::vector<Unlikeness> shareBetweenNeighbours(Signal& signal, const Signal& slowNoise,
                                               const std::vector<BeatMeasures>& beats) {
    std::vector<Unlikeness> unlikeness(beats.size());
    if (std::ssize(beats) <= fewestNeighbours)
        return unlikeness;
    std::vector<Kinship> kinships(beats.size());
    std::vector<double> noises(beats.size());
    for (Index beat = 0; beat < std::ssize(beats); ++beat) {
        kinships[beat] = kinshipOf(signal, beats, beat);
        const Span span = sharedSpanOf(beats, beat, signal.size());
        noises[beat] = std::sqrt(partOf(slowNoise, span.first, span.end).array().square().mean());
        if (const Signal& remainder = kinships[beat].remainder; remainder.size() > 0)
            unlikeness[beat].own = std::sqrt(remainder.array().square().mean());
    }
    for (std::size_t beat = 0; beat < beats.size(); ++beat) {
        const Kinship& kinship = kinships[beat];
        const Index length = kinship.remainder.size();
        std::vector<double> others(kinship.neighbours.size());
        std::ranges::transform(kinship.neighbours, others.begin(),
                               [&](Index other) { return unlikeness[other].own; });
        const double usual = median(others);
        if (length == 0 || !(usual > 0))
            continue;
        unlikeness[beat].usual = usual;
        // The network finds only a part of slow noise, and in some beats none.
        std::ranges::transform(kinship.neighbours, others.begin(),
                               [&](Index other) { return noises[other]; });
        unlikeness[beat].noiseShare =
            std::min(1.0, 4 * std::max(median(others), noises[beat] / 2) / usual);
        signal.segment(kinship.first, length) -= kinship.remainder.cwiseProduct(
            removedShareOf(kinship.remainder, unlikeness[beat].noiseShare, usual));
    }
    return unlikeness;
}

} // namespace atrialab
