#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace atrialab {

/// The nearest-rank quantile of the finite values, or NaN if there is none.
template <typename Values>
double quantile(const Values& values, double level) {
    std::vector<double> finite;
    for (const auto value : values)
        if (std::isfinite(value))
            finite.push_back(value);
    if (finite.empty())
        return std::numeric_limits<double>::quiet_NaN();
    const auto rank = finite.begin() + std::lround(level * static_cast<double>(finite.size() - 1));
    std::nth_element(finite.begin(), rank, finite.end());
    return *rank;
}

template <typename Values>
double median(const Values& values) {
    return quantile(values, 0.5);
}

/// A running mean that is zero until something is added.
class Mean {
public:
    void add(double value, double weight = 1) {
        sum_ += weight * value;
        weight_ += weight;
    }
    double value() const { return weight_ > 0 ? sum_ / weight_ : 0; }
    double weight() const { return weight_; }

private:
    double sum_ = 0;
    double weight_ = 0;
};

} // namespace atrialab
