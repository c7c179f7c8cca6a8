#include "mapping/drivers/driver_odds.h"

namespace atrialab {
namespace {

/// The logarithm of how many times less a source leaves unexplained than its rival.
double gainOver(double agreement, double rival) {
    constexpr double perfect = 1.05; // Even a true source leaves something.
    return std::log((perfect - rival) / (perfect - agreement));
}

} // namespace

// The weights were fitted together on 30 patients of the validation cohort, so that a true driver
// ranks first.
double driverLogOdds(const PlaceFit& wide, const PlaceFit& close, bool turns, bool opening) {
    const double own = (turns ? wide.turning : wide.focal).agreement;
    if (wide.weight == 0 || (opening && !turns) || own <= wide.still - 0.05)
        return -std::numeric_limits<double>::infinity();
    const auto overOtherKind = [&](const PlaceFit& fit) {
        const double gain = gainOver(fit.turning.agreement, fit.focal.agreement);
        return std::clamp(turns ? gain : -gain, -1.0, 0.5);
    };
    const double closeGain =
        gainOver((turns ? close.turning : close.focal).agreement, close.passing);
    const double closeTrust = close.weight / (close.weight + 0.5);
    const double circling = turns ? std::min(wide.turning.charge * wide.nearCircling, 0.4)
                                  : -std::abs(wide.nearCircling);
    // Seen from one side, a passing wave leaves too. Those patients had no unfinished sweeps, so
    // this weight is set.
    const double oneSided = 12 * std::max(0.0, wide.lopsidedness - 0.4);
    return -13.04 - oneSided + 7.37 * own / (wide.coherence + 0.05) +
           3.86 * gainOver(own, wide.passing) + 0.38 * overOtherKind(wide) +
           closeTrust * (5.75 * closeGain - 1.25 * overOtherKind(close)) -
           0.95 * wide.lopsidedness - 8.64 * std::min(wide.slowness, 0.4) + 8.24 * wide.farLeaving +
           7.59 * circling - (turns ? 0.74 : 0) + (opening ? 1.74 : 0);
}

// Both rest on one recording, so they are averaged. The offset calibrates that mean on 270 baskets
// of the validation cohort.
double jointLogOdds(double measured, double imputed) {
    return (measured + imputed) / 2 + 1.2;
}

// The slope comes from patients that were left out of the weights' fit in turn.
double probabilityOf(double logOdds) {
    return 0.98 / (1 + std::exp(-0.55 * logOdds));
}

} // namespace atrialab
