#pragma once

#include "study/arrays.h"

// What cannot be computed from the counts is NaN.

namespace atrialab::rating {

inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

/// With its 95% confidence interval.
struct Estimate {
    double value = undefined;
    double low = undefined;
    double high = undefined;
};

/// With Wilson's score interval.
Estimate proportion(int count, int total);

/// The two-sided exact test against a probability of one half.
double binomialTest(int count, int total);

/// Two-sided: the probability of all tables with these margins that are no likelier.
double fisherTest(const Eigen::Matrix2i& table);

/// `table` is [one rater's category, the other's]. The interval is the large-sample one of Fleiss,
/// Cohen and Everitt (1969); there is none where that would have no width.
Estimate cohenKappa(const Eigen::MatrixXi& table);

/// `votes` is [item, category], with equally many raters for each item.
double fleissKappa(const Eigen::MatrixXi& votes);

} // namespace atrialab::rating
