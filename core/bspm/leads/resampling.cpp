#include "bspm/leads/resampling.h"

namespace atrialab {

Frames resampledLeads(const Frames& leads, double step, Index count) {
    constexpr double lobes = 8;
    if (count == leads.rows() && std::abs(step - 1) < 1e-4)
        return leads;
    const double stretch = std::max(1.0, step);
    const auto sinc = [](double x) { return std::abs(x) < 1e-9 ? 1 : std::sin(pi * x) / (pi * x); };
    Frames result = Frames::Zero(count, leads.cols());
    for (Index sample = 0; sample < count; ++sample) {
        const double centre = step * static_cast<double>(sample);
        float total = 0;
        for (Index from = std::lround(centre - lobes * stretch);
             from <= std::lround(centre + lobes * stretch); ++from) {
            const double distance = (static_cast<double>(from) - centre) / stretch;
            const auto weight = static_cast<float>(sinc(distance) * sinc(distance / lobes));
            result.row(sample) += weight * leads.row(std::clamp<Index>(from, 0, leads.rows() - 1));
            total += weight;
        }
        result.row(sample) /= total;
    }
    return result;
}

} // namespace atrialab
