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
    const double rippleOfNoise = std::pow(signal.noise / step, 2) / 5;
    const double roughness =
        std::sqrt(std::max(0.0, ripple.array().square().mean() - rippleOfNoise));
    const Signal slopes = part(signal.steps, 25, 200).cwiseAbs();
    // Doubts add up, as other signals are seldom far from a MAP in any one respect.
    return doubtAbout(plateau, 0.8, 0.4) + doubtAbout(plateau, 1.15, 1.9) +
           doubtAbout(1 / heightOf(part(signal.outline, -50, 250)), 0.8, 0.4) +
           doubtAbout(1 / (quantile(around, 0.96) - quantile(around, 0.04)), 0.7, 0.33) +
           doubtAbout(-part(signal.steps, 0, 600).minCoeff(), 0.5, 0.9) +
           doubtAbout(roughness, 0.02, 0.09) + doubtAbout(median(slopes), 0.12, 0.45);
}

} // namespace atrialab
