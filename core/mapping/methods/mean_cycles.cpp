#include "mapping/methods/mean_cycles.h"

namespace atrialab {
namespace {

/// A frame or less each, or they would blur the upstroke of a slow rhythm.
Index binCountFor(const Observations& observations) {
    return std::max(32L, std::lround(1 / observations.cyclesPerFrame));
}

/// The two bins around an angle, and the share that goes to the second.
std::tuple<Index, Index, float> binsAt(double radians, Index binCount) {
    const double turns = radians / (2 * pi);
    const double place = (turns - std::floor(turns)) * static_cast<double>(binCount);
    const auto bin = std::min(static_cast<Index>(place), binCount - 1);
    return {bin, bin + 1 < binCount ? bin + 1 : 0,
            static_cast<float>(place - static_cast<double>(bin))};
}

/// A cycle of a whole number of frames leaves bins empty; they take after their neighbours.
Frames spilledOver(const Frames& bins) {
    constexpr std::array shares{1.0F, 0.05F, 0.005F};
    Frames spilled = Frames::Zero(bins.rows(), bins.cols());
    for (Index bin = 0; bin < bins.cols(); ++bin)
        for (int offset = -2; offset <= 2; ++offset)
            spilled.col(bin) +=
                shares[std::abs(offset)] * bins.col((bin + offset + bins.cols()) % bins.cols());
    return spilled;
}

} // namespace

MeanCycles::MeanCycles(const Observations& observations, const Visits& visits,
                       const PhaseOf& radiansOf, const std::vector<NearSites>& near)
    : shapes_(Frames::Zero(observations.nodeCount, binCountFor(observations))) {
    Frames sums = shapes_;
    Frames weights = shapes_;
    for (const Visit* visit : visits) {
        for (Index sample = 0; sample < visit->values.size(); ++sample) {
            const auto [before, after, share] = binsAt(radiansOf(*visit, sample), shapes_.cols());
            sums(visit->node, before) += (1 - share) * visit->values[sample];
            sums(visit->node, after) += share * visit->values[sample];
            weights(visit->node, before) += 1 - share;
            weights(visit->node, after) += share;
        }
    }
    shapes_ = spilledOver(sums).array() / (spilledOver(weights).array() + 1e-4F);
    for (Index node = 0; node < std::ssize(near); ++node)
        if (weights.row(node).isZero(0))
            for (int rank = 0; rank < NearSites::count; ++rank)
                shapes_.row(node) += near[node].weights[rank] * shapes_.row(near[node].nodes[rank]);
}

float MeanCycles::valueAt(Index node, double radians) const {
    const auto [before, after, share] = binsAt(radians, shapes_.cols());
    return (1 - share) * shapes_(node, before) + share * shapes_(node, after);
}

} // namespace atrialab
