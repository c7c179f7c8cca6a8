#include "rating/panel_size.h"

#include <cmath>
#include <numbers>

namespace atrialab::rating {
namespace {

double inverseNormal(double level) {
    double low = -10;
    double high = 10;
    for (int halving = 0; halving < 60; ++halving) {
        const double middle = (low + high) / 2;
        (std::erfc(-middle / std::numbers::sqrt2) / 2 < level ? low : high) = middle;
    }
    return low;
}

/// An answer at chance has a standard deviation of a half.
double excessPerDeviation(double power) {
    return (inverseNormal(0.975) + inverseNormal(power)) / 2;
}

} // namespace

double PanelPlan::detectableAccuracy(int raters, int items) const {
    const double variance =
        itemShare / items + raterShare / raters + (1 - itemShare - raterShare) / raters / items;
    return 0.5 + excessPerDeviation(power) * std::sqrt(variance);
}

std::optional<int> PanelPlan::itemsNeeded(double accuracy, int raters) const {
    constexpr double mostItems = 1e5;
    const double allowed =
        std::pow((accuracy - 0.5) / excessPerDeviation(power), 2) - raterShare / raters;
    const double items = std::ceil((itemShare + (1 - itemShare - raterShare) / raters) / allowed);
    return allowed > 0 && items < mostItems ? std::optional(static_cast<int>(items)) : std::nullopt;
}

} // namespace atrialab::rating
