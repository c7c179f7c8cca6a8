#include "bspm/leads/bad_leads.h"

#include "base/statistics.h"
#include "bspm/products.h"

namespace atrialab {

std::optional<LeadFault> faultWithin(const Signal& lead) {
    if (!lead.allFinite())
        return LeadFault::Gaps;
    const float low = lead.minCoeff();
    const float high = lead.maxCoeff();
    if (low == high)
        return LeadFault::Flat;
    // A clean lead may rest at one of its extremes between beats, and then that is its median.
    for (const float rail : {low, high})
        if (const Index held = (lead.array() == rail).count();
            held > 8 + lead.size() / 25 && std::abs(rail - median(lead)) > 0.1 * (high - low))
            return LeadFault::Saturated;
    return std::nullopt;
}

std::vector<std::optional<LeadFault>> faultsAmong(const Frames& leads) {
    constexpr Index fewestToCompare = 8;
    const Eigen::ArrayXf sizes = leads.colwise().norm().transpose().array().max(1e-12F);
    const Frames scaled = leads.array().rowwise() / sizes.transpose();
    RowMatrix<float> correlation = columnProducts(scaled, scaled);
    correlation.diagonal().array() += 0.01F;
    // The share of each lead's variance that a regression on the others leaves.
    const Eigen::ArrayXf unexplained = correlation.inverse().diagonal().array().inverse();
    const Eigen::ArrayXf leftOver = sizes * unexplained.sqrt();
    const double usualSize = median(sizes);
    const double usualLeftOver = median(leftOver);
    const double usuallyUnexplained = median(unexplained);

    std::vector<std::optional<LeadFault>> faults(leads.cols());
    for (Index lead = 0; lead < leads.cols(); ++lead) {
        const bool foreign = unexplained[lead] > 0.4 &&
                             leftOver[lead] > (leads.cols() < 16 ? 3 : 1.7) * usualLeftOver;
        const bool loose = unexplained[lead] > 0.8 && usuallyUnexplained < 0.05 &&
                           leftOver[lead] > 1.5 * usualLeftOver;
        if (sizes[lead] < 0.005 * usualSize)
            faults[lead] = LeadFault::Flat;
        else if (sizes[lead] > 20 * usualSize)
            faults[lead] = LeadFault::Oversized;
        else if (leads.cols() >= fewestToCompare && (foreign || loose))
            faults[lead] = LeadFault::Unrelated;
    }
    return faults;
}

} // namespace atrialab
