#include "mapping/validation/calibration.h"

#include "base/statistics.h"
#include "mapping/methods/reference_phase.h"

namespace atrialab {
namespace {

/// Added to each side of an interval before it is scaled: no factor can widen one that has closed.
constexpr float leastReach = 1e-3F;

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

/// The standard deviation of white noise in the measurements. Fourth differences leave little of
/// a wave away from its upstrokes, so the smallest ones are noise.
float whiteNoiseOf(const Observations& observations) {
    const Eigen::Vector<float, 5> taps = Eigen::Vector<float, 5>(1, -4, 6, -4, 1).normalized();
    std::vector<float> sizes{0};
    for (const Visit& visit : observations.visits)
        for (Index first = 0; first + taps.size() <= visit.values.size(); first += taps.size())
            sizes.push_back(std::abs(visit.values.segment(first, taps.size()).dot(taps)));
    constexpr double tenthOfNormalSizes = 0.1257;
    constexpr double quietShare = 0.7; // Of a cycle.
    return static_cast<float>(quantile(sizes, 0.1 * quietShare) / tenthOfNormalSizes);
}

struct Miss {
    float distanceMm;
    float factorNeeded; ///< For the interval just to reach the truth.
};

} // namespace

Calibration::Calibration(const ReconstructionInput& input, const std::vector<HoldOutWindow>& trials,
                         const std::vector<Prediction>& predictions, Index siteCount)
    : space_(input.space) {
    const float coherence = trackClock(input.observations, input.observations.all()).coherence;
    irregularity_ = std::clamp((0.98F - coherence) / 0.08F, 0.0F, 1.0F);
    // The intervals are for the signal, so a miss is forgiven what noise explains.
    const float noise = whiteNoiseOf(input.observations);
    std::vector<Miss> misses;
    for (std::size_t index = 0; index < trials.size(); ++index) {
        const HoldOutWindow& trial = trials[index];
        const Prediction& predicted = predictions[index];
        const Frames distances =
            distancesToMeasuredMm(space_, valuesIn(trial.visible, trial.frames, space_.rows()));
        for (Index cell = 0; cell < trial.hidden.size(); ++cell) {
            const float miss = trial.hidden(cell) - predicted.median(cell);
            const float bound = miss > 0 ? predicted.upper(cell) : predicted.lower(cell);
            if (!std::isnan(miss))
                misses.push_back(
                    {distances(cell), std::sqrt(std::max(0.0F, miss * miss - noise * noise)) /
                                          (std::abs(bound - predicted.median(cell)) + leastReach)});
        }
    }
    if (misses.size() < 2)
        return;
    std::ranges::stable_sort(misses, {}, &Miss::distanceMm);
    const auto logFactorOf = [&](std::size_t first, std::size_t end) {
        std::vector<float> factors;
        for (std::size_t miss = first; miss < end; ++miss)
            factors.push_back(misses[miss].factorNeeded);
        return std::log(std::max(0.3, quantile(factors, 0.8)));
    };
    const double overall = logFactorOf(0, misses.size());
    const auto trust = [&](double halfAtSites) {
        return 1 / (1 + halfAtSites / static_cast<double>(siteCount));
    };
    for (std::size_t half = 0; half < 2; ++half) {
        const std::size_t first = half * misses.size() / 2;
        const std::size_t end = (half + 1) * misses.size() / 2;
        const double logFactor = std::lerp(overall, logFactorOf(first, end), trust(10));
        // A few electrodes can prove intervals too narrow, but hardly too wide.
        knots_[half] = {
            misses[(first + end) / 2].distanceMm,
            static_cast<float>(std::exp(logFactor > 0 ? logFactor : trust(3) * logFactor))};
    }
}

void Calibration::apply(Prediction& prediction, const Frames& measured) const {
    const auto [near, far] = knots_;
    const Eigen::ArrayXXf distances = distancesToMeasuredMm(space_, measured);
    const Eigen::ArrayXXf between =
        ((distances - near.distanceMm) / (far.distanceMm - near.distanceMm + 1e-3F)).max(0).min(1);
    // Beyond the distances that were checked, only a rhythm that repeats justifies narrowing.
    const Eigen::ArrayXXf beyond = (distances / (far.distanceMm + 1e-3F) - 1).max(0).min(1);
    const Frames factors = near.factor + between * (far.factor - near.factor) +
                           beyond * irregularity_ * std::max(0.0F, 1 - far.factor);
    const auto reachTo = [&](const Frames& bound) -> Frames {
        return factors.array() * ((bound - prediction.median).array().abs() + leastReach);
    };
    prediction.lower = prediction.median - reachTo(prediction.lower);
    prediction.upper = prediction.median + reachTo(prediction.upper);
}

} // namespace atrialab
