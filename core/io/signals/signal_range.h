#pragma once

#include "study/arrays.h"

#include <optional>

namespace atrialab {

/// The lowest and the highest measured value, or zeros if there is none.
inline std::pair<double, double> rangeOf(const Eigen::Ref<const Signal>& signal) {
    std::optional<std::pair<double, double>> range;
    for (const double value : signal)
        if (std::isfinite(value))
            range = range ? std::pair(std::min(range->first, value), std::max(range->second, value))
                          : std::pair(value, value);
    return range.value_or(std::pair(0.0, 0.0));
}

} // namespace atrialab
