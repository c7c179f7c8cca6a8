#include "mapping/calibration.h"

#include "base/statistics.h"

namespace atrialab {
namespace {

/// [frame, node]: how far the nearest node is that was measured in that frame.
Frames distancesToMeasuredMm(const NodeSpace& space, const Frames& measured) {
    constexpr float beyondAnyChamberMm = 200;
    Frames distances = Frames::Constant(measured.rows(), measured.cols(), beyondAnyChamberMm);
    for (const auto& [frames, sites] : siteRuns(measured)) {
        if (sites.empty())
            continue;
        const std::vector<NearSites> near = findNearSites(space, sites);
        for (Index node = 0; node < distances.cols(); ++node)
            distances.col(node).segment(frames.first, frames.size()).fill(near[node].nearestMm);
    }
    return distances;
}

struct Miss {
    float distanceMm;
    float factorNeeded; ///< For the interval just to reach the truth.
};

} // namespace

Calibration::Calibration(const Scene& scene, const std::vector<Trial>& trials,
                         const std::vector<Prediction>& predictions, Index siteCount)
    : space_(scene.space) {
    std::vector<Miss> misses;
    for (std::size_t index = 0; index < trials.size(); ++index) {
        const Trial& trial = trials[index];
        const Prediction& predicted = predictions[index];
        const Frames distances =
            distancesToMeasuredMm(space_, valuesIn(trial.visible, trial.frames, space_.rows()));
        for (Index cell = 0; cell < trial.hidden.size(); ++cell) {
            const float miss = trial.hidden(cell) - predicted.median(cell);
            const float bound = miss > 0 ? predicted.upper(cell) : predicted.lower(cell);
            if (!std::isnan(miss))
                misses.push_back(
                    {distances(cell),
                     std::abs(miss) / (std::abs(bound - predicted.median(cell)) + 1e-3F)});
        }
    }
    if (misses.size() < 2)
        return;
    std::ranges::stable_sort(misses, {}, &Miss::distanceMm);
    const auto logFactorOf = [&](std::size_t first, std::size_t end) {
        std::vector<float> factors;
        for (std::size_t miss = first; miss < end; ++miss)
            factors.push_back(misses[miss].factorNeeded);
        return std::log(quantile(factors, 0.8) + 1e-3);
    };
    const double overall = logFactorOf(0, misses.size());
    const double trust = static_cast<double>(siteCount) / static_cast<double>(siteCount + 10);
    for (std::size_t half = 0; half < 2; ++half) {
        const std::size_t first = half * misses.size() / 2;
        const std::size_t end = (half + 1) * misses.size() / 2;
        const double logFactor = std::lerp(overall, logFactorOf(first, end), trust);
        // A few electrodes can prove intervals too narrow, but hardly too wide.
        knots_[half] = {
            misses[(first + end) / 2].distanceMm,
            static_cast<float>(std::exp(logFactor > 0 ? logFactor : trust * logFactor))};
    }
}

void Calibration::apply(Prediction& prediction, const Frames& measured) const {
    const auto [near, far] = knots_;
    const Eigen::ArrayXXf distances = distancesToMeasuredMm(space_, measured);
    const Eigen::ArrayXXf between =
        ((distances - near.distanceMm) / (far.distanceMm - near.distanceMm + 1e-3F)).max(0).min(1);
    // Beyond the distances that were checked, nothing justifies a narrower interval.
    const Eigen::ArrayXXf beyond = (distances / (far.distanceMm + 1e-3F) - 1).max(0).min(1);
    const Frames factors = near.factor + between * (far.factor - near.factor) +
                           beyond * std::max(0.0F, 1 - far.factor);
    for (Frames* level : {&prediction.lower, &prediction.upper})
        *level = prediction.median + factors.cwiseProduct(*level - prediction.median);
}

} // namespace atrialab
