#include "denoise/intervals.h"

namespace atrialab {
namespace {

/// The reach of an 80% interval of the level, as a share of the amplitude. The factors were fitted
/// on simulated beats.
double levelMarginAt(double ms, const BeatMeasures& beat, const Signal& spread,
                     Unlikeness unlikeness) {
    const double stated = spread[std::clamp<Index>(std::lround(ms), 0, spread.size() - 1)];
    const double margin = std::isnan(unlikeness.usual)
                              ? 1.4 * stated
                              : std::hypot(0.4 * stated, std::sqrt(unlikeness.noiseShare) *
                                                             std::hypot(0.6 * unlikeness.usual,
                                                                        1.1 * unlikeness.own));
    return margin / beat.amplitude;
}

/// Where the trace seems very flat or very steep, noise has a part in that. The power was fitted
/// with the factors.
double temperedMsPerLevel(const Duration& duration) {
    constexpr double usualMs = 300;
    return usualMs * std::pow(duration.msPerLevel / usualMs, 0.85);
}

} // namespace

void addIntervals(BeatMeasures& beat, const Signal& spread, Unlikeness unlikeness) {
    constexpr double upstrokeMarginMs = 0.5;
    for (auto& [percent, duration] : beat.durations)
        if (std::isfinite(duration.ms))
            duration.marginMs =
                std::hypot(upstrokeMarginMs, temperedMsPerLevel(duration) *
                                                 levelMarginAt(beat.upstrokeMs + duration.ms, beat,
                                                               spread, unlikeness));
    // What makes a beat unlike its neighbours may be the very thing that is sought.
    unlikeness.own = unlikeness.usual;
    std::erase_if(beat.afterdepolarisations, [&](const Afterdepolarisation& rise) {
        return rise.height < 3 * levelMarginAt(rise.peakMs, beat, spread, unlikeness);
    });
}

} // namespace atrialab
