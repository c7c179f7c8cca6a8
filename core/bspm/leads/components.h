#pragma once

#include "study/arrays.h"

namespace atrialab {

/// The principal components across [sample, lead] signals whose means are zero.
class PrincipalAxes {
public:
    explicit PrincipalAxes(const Frames& leads);

    /// Sums of squares, the largest first.
    const Eigen::VectorXf& variances() const { return variances_; }

    /// [component, lead]
    const Frames& directions() const { return axes_; }

    /// The share of the variance in the strongest `count`.
    double shareOf(Index count) const;

    /// [sample, component] for the strongest `count`, or as many as there are leads.
    Frames project(const Frames& leads, Index count) const;

private:
    Frames axes_; ///< [component, lead], the strongest first.
    Eigen::VectorXf variances_;
};

/// `filter` turns one lead into another of the same length.
template <typename Filter>
Frames filterLeads(Frames leads, const Filter& filter) {
    for (Index lead = 0; lead < leads.cols(); ++lead)
        leads.col(lead) = filter(Signal(leads.col(lead)));
    return leads;
}

} // namespace atrialab
