#include "denoise/wander.h"

#include "base/statistics.h"

#include <span>

namespace atrialab {
namespace {

/// A time in ms, and the resting level then.
using Knots = std::vector<Eigen::Vector2d>;

Knots diastolicKnots(const Signal& signal, const std::vector<BeatMeasures>& beats) {
    Knots knots;
    const auto addPause = [&](double fromMs, double toMs) {
        for (Index ms = std::lround(fromMs); ms < std::lround(toMs); ms += 500)
            knots.emplace_back(static_cast<double>(ms), median(partOf(signal, ms - 30, ms + 30)));
    };
    constexpr double clearanceMs = 200;
    addPause(600, beats.front().restMs - clearanceMs); // An earlier beat may be ending before that.
    for (std::size_t index = 0; index < beats.size(); ++index) {
        const BeatMeasures& beat = beats[index];
        knots.emplace_back(beat.restMs, beat.rest);
        addPause(beat.upstrokeMs + std::fmin(1.2 * beat.apdMs(90) + 100, 900),
                 index + 1 < beats.size() ? beats[index + 1].restMs - clearanceMs
                                          : static_cast<double>(signal.size()));
    }
    return knots;
}

/// In a fast rhythm the resting level itself may alternate, and that is no wander. Only an
/// alternation that lasts is left in, as smoothing the knots would leave quick wander in too.
Knots withoutAlternation(const Knots& knots) {
    std::vector<double> swings(knots.size(), notMeasured);
    const auto signOf = [](std::size_t index) { return index % 2 == 0 ? 1 : -1; };
    for (std::size_t index = 1; index + 1 < knots.size(); ++index)
        if (knots[index + 1].x() - knots[index - 1].x() < 700)
            swings[index] =
                signOf(index) * (2 * knots[index] - knots[index - 1] - knots[index + 1]).y() / 4;
    Knots evened = knots;
    constexpr std::size_t reach = 6;
    for (std::size_t index = 0; index < knots.size(); ++index) {
        const std::size_t first = index - std::min(index, reach);
        if (std::isfinite(swings[index]))
            evened[index].y() -=
                signOf(index) * median(std::span(swings).subspan(
                                    first, std::min(index + reach + 1, knots.size()) - first));
    }
    return evened;
}

} // namespace

Signal baselineOf(const Signal& signal, const std::vector<BeatMeasures>& beats) {
    const Knots knots = withoutAlternation(diastolicKnots(signal, beats));
    const Index last = std::ssize(knots) - 1;
    const auto slopeAt = [&](Index knot) {
        const Eigen::Vector2d across =
            knots[std::min(knot + 1, last)] - knots[std::max<Index>(knot - 1, 0)];
        return across.y() / std::max(across.x(), 1.0);
    };
    Signal baseline(signal.size());
    Index knot = 0;
    for (Index sample = 0; sample < signal.size(); ++sample) {
        const auto ms = static_cast<double>(sample);
        while (knot < last && knots[knot + 1].x() <= ms)
            ++knot;
        const double sinceMs = ms - knots[knot].x();
        double level = knots[knot].y() + slopeAt(knot) * sinceMs;
        if (knot < last && sinceMs > 0) { // A cubic Hermite spline; beyond the knots, its tangent.
            const Eigen::Vector2d step = knots[knot + 1] - knots[knot];
            const double share = sinceMs / step.x();
            const double early = step.y() / step.x() - slopeAt(knot);
            const double late = slopeAt(knot + 1) - step.y() / step.x();
            level += sinceMs * share * (2 * early - late + share * (late - early));
        }
        baseline[sample] = static_cast<float>(level);
    }
    return baseline;
}

} // namespace atrialab
