#include "bspm/leads/noise_floor.h"

#include "base/statistics.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

/// The `weak` components' spectrum. Their axes come from the other half of the window: where they
/// were chosen, they are weak by chance too, and most so below the low-pass.
Eigen::ArrayXf spectrumAlong(const Frames& leads, Span weak) {
    const std::array<Frames, 2> halves{leads.topRows(leads.rows() / 2),
                                       leads.bottomRows(leads.rows() / 2)};
    const auto across = [&](const Frames& chosenIn, const Frames& measuredIn) {
        return powerSpectrum(
            PrincipalAxes(chosenIn).project(measuredIn, weak.end).rightCols(weak.size()));
    };
    return (across(halves[0], halves[1]) + across(halves[1], halves[0])) / 2;
}

/// A lead's noise may grow with its signal, and then the strong components have more of it.
Eigen::ArrayXf excessOver(Span weak, const PrincipalAxes& axes) {
    const Frames shares = axes.directions().cwiseAbs2();
    // What a regression on the other leads leaves of each, past the heart's strong components.
    const Index first = std::min<Index>(weak.first, 8);
    const Frames ofRest = shares.middleRows(first, weak.end - first).transpose();
    const Signal precisions = axes.variances().segment(first, ofRest.cols()).cwiseInverse();
    const Signal byLead = ofRest.rowwise().sum().array() / ((ofRest * precisions).array() + 1e-9F);
    const Signal byComponent = shares * byLead;
    return byComponent / byComponent.segment(weak.first, weak.size()).mean();
}

} // namespace

NoiseFloor::NoiseFloor(const Frames& leads, const PrincipalAxes& axes)
    : excess_(Eigen::ArrayXf::Ones(leads.cols())) {
    const Eigen::ArrayXf variances = axes.variances();
    // The leads' mean is gone, and some leads may be sums of others.
    const Index count = (variances > 5e-7F * variances[0]).count();
    const Span weak{count * 6 / 10, count};
    // Noise spreads evenly over components, and the heart does not.
    if (count < 11 || variances[count * 9 / 10] < 0.1F * variances[count / 2]) {
        measureTopOfSpectrum(axes.project(leads, 3));
        return;
    }
    excess_ = excessOver(weak, axes);
    const Eigen::ArrayXf power = spectrumAlong(leads, weak);
    // A little of the heart is left in the passband, most of it low down and in lines.
    variance_ = static_cast<float>(median(between(power, 14, 28)));
    const auto top = static_cast<float>(median(between(power, 170, 240)));
    if (top > 0.1F * variance_ && median(between(power, 90, 130)) < 1.5F * top)
        variance_ = top;
    else
        measureLowPass(power, 2 * weak.size());
}

void NoiseFloor::measureLowPass(const Eigen::ArrayXf& power, Index periodograms) {
    // Below this share of the power, rounding errors outweigh what a low-pass has left.
    constexpr float weakestResponse = 1e-6F;
    // Smoothed in decibels, as a flank is steep. The mean of n such logarithms is 1 / 2n low.
    const Signal decibels = (power + 1e-3F * weakestResponse * variance_).log();
    const Eigen::ArrayXf smooth =
        (movingMean(decibels, binAt(3)).array() + 0.5F / static_cast<float>(periodograms)).exp();
    // A flank that levels off has sunk into noise that came after the filter.
    const auto tail = static_cast<float>(median(between(smooth, 200, 250))) / variance_;
    const float lowest = tail < 0.02F ? std::max(weakestResponse, 4 * tail) : weakestResponse;
    response_ = (smooth / variance_).min(1).max(lowest);
    response_.head(binAt(20)) = 1;
    const auto lost = std::ranges::find(response_, lowest);
    bandwidthHz_ =
        std::min(bandwidthHz_, spectrumBinHz * static_cast<double>(lost - response_.begin()));
}

void NoiseFloor::measureTopOfSpectrum(const Frames& strongest) {
    const Eigen::ArrayXf power = powerSpectrum(strongest);
    const auto top = static_cast<float>(median(between(power, 215, 250)));
    if (median(between(power, 170, 195)) > 1.5F * top)
        return;
    variance_ = 1.12F * top; // From the median of three periodograms' mean to its expectation.
}

float NoiseFloor::varianceIn(Index count) const {
    return excess_.head(count).sum() * variance_;
}

Frames NoiseFloor::restored(const Frames& waves) const {
    return fadedAndFiltered(waves, response_.rsqrt());
}

} // namespace atrialab
