#include "denoise/likeness.h"

#include "base/statistics.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

/// 0 up to what is `usual` for a noisy MAP, and 1 at a `limit` that hardly any reaches.
double doubtAbout(double value, double usual, double limit) {
    return std::pow(std::max(0.0, (value - usual) / (limit - usual)), 2);
}

} // namespace

double doubtThatItIsMap(const UprightSignal& signal, Span beat, float step, bool crowded) {
    const auto part = [&](const Signal& values, Index fromMs, Index toMs) -> Signal {
        return partOf(values, beat.first + fromMs, std::min(beat.first + toMs, beat.end)) / step;
    };
    double rest = median(part(signal.outline, -48, -12));
    if (crowded)
        rest = std::min<double>(rest, part(signal.outline, -18, -12).mean());
    const double plateau = part(signal.outline, 15, 55).mean() - rest;
    const Signal around = part(signal.samples, -50, 200);
    const Signal ripple =
        movingMean(part(signal.samples, 35, 200) - part(signal.outline, 35, 200), 2);
    const double noise = signal.noise / step;
    // The standard deviation by way of a quantile, so that the next stimulus does not count.
    const double rippleSize = quantile(Signal(ripple.cwiseAbs()), 0.85) / 1.44;
    const double roughness = std::sqrt(std::max(0.0, rippleSize * rippleSize - noise * noise / 3));
    const Signal slopes = part(signal.steps, 25, 200).cwiseAbs();
    // Each measure is first relieved of what white noise alone adds to it.
    const double extent = heightOf(part(signal.outline, -50, 250)) - noise;
    const double spread = quantile(around, 0.93) - quantile(around, 0.07) - 2 * noise;
    // A fall just before counts too: the end of a brief dip is no upstroke.
    const double steepestFall = -part(signal.steps, -70, 600).minCoeff() - 0.7 * noise;
    // Doubts add up, as other signals are seldom far from a MAP in any one respect.
    return doubtAbout(plateau + 0.4 * noise, 0.8, 0.4) + doubtAbout(plateau, 1.15, 1.9) +
           doubtAbout(extent, 1.25, 2.5) + doubtAbout(spread, 1.35, 3) +
           doubtAbout(steepestFall, 0.45, 0.85) + doubtAbout(roughness, 0.015, 0.07) +
           doubtAbout(median(slopes) - 0.2 * noise, 0.12, 0.45);
}

} // namespace atrialab
