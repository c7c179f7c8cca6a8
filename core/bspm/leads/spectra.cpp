#include "bspm/leads/spectra.h"

#include "signal/filters.h"

#include <unsupported/Eigen/FFT>

namespace atrialab {
namespace {

/// Below this share of the power, rounding errors outweigh what a low-pass has left.
constexpr float weakestResponse = 1e-6F;

Eigen::FFT<float>& halfTransform() {
    thread_local Eigen::FFT<float> transform(Eigen::FFT<float>::impl_type(),
                                             Eigen::FFT<float>::HalfSpectrum);
    return transform;
}

Signal fadeOver(Index count) {
    const Index ramp = std::min<Index>(100, count / 2);
    Signal fade = Signal::Ones(count);
    fade.head(ramp) = Signal::LinSpaced(ramp, 0, static_cast<float>(pi / 2)).array().sin().square();
    fade.tail(ramp) = Signal(fade.head(ramp).reverse());
    return fade;
}

Eigen::VectorXcf binsOf(const Signal& faded) {
    Signal padded = Signal::Zero(spectrumLength);
    padded.head(faded.size()) = faded;
    Eigen::VectorXcf bins(spectrumLength / 2 + 1);
    halfTransform().fwd(bins.data(), padded.data(), spectrumLength);
    return bins;
}

Index binAt(double hz) {
    return std::lround(hz / spectrumBinHz);
}

Eigen::ArrayXf between(const Eigen::ArrayXf& spectrum, double lowHz, double highHz) {
    return spectrum.segment(binAt(lowHz), binAt(highHz) - binAt(lowHz));
}

} // namespace

Eigen::ArrayXf powerSpectrum(const Frames& signals) {
    const Signal fade = fadeOver(signals.rows());
    Eigen::ArrayXf power = Eigen::ArrayXf::Zero(spectrumLength / 2 + 1);
    for (Index signal = 0; signal < signals.cols(); ++signal)
        power += binsOf(fade.cwiseProduct(signals.col(signal))).array().abs2();
    return power / (fade.squaredNorm() * static_cast<float>(signals.cols()));
}

double fibrillationHz(const Eigen::ArrayXf& spectrum) {
    const Eigen::ArrayXf power = between(spectrum, 3, 11);
    const Eigen::ArrayXf weights = (power / power.maxCoeff()).square();
    return std::exp((weights * Eigen::ArrayXf::LinSpaced(power.size(), 3, 11).log()).sum() /
                    weights.sum());
}

NoiseFloor::NoiseFloor(const Frames& leads, const PrincipalAxes& axes) {
    if (leads.cols() < 12)
        return;
    const Index count = leads.cols() - 1; // The last is empty, as the leads' mean is gone.
    const Eigen::VectorXf& variances = axes.variances();
    Index first = 5;
    // Noise spreads evenly over components, and the heart does not.
    while (2 * first <= count && variances[(first + count) / 2] < 0.3F * variances[first])
        ++first;
    if (2 * first > count || variances[first] < 1e-6F * variances[0])
        return;
    const Eigen::ArrayXf power = powerSpectrum(axes.project(leads, count).rightCols(count - first));
    if (between(power, 6, 14).mean() > 2.5F * between(power, 16, 24).mean())
        return;
    variance_ = between(power, 8, 20).mean();
    // Smoothed in decibels, as a filter's flank is steep. The mean of n such logarithms is 1 / 2n
    // low.
    const Signal decibels = (power + 1e-3F * weakestResponse * variance_).log();
    spectrum_ =
        (movingMean(decibels, binAt(3)).array() + 0.5F / static_cast<float>(count - first)).exp();
    response_ = (spectrum_ / variance_).min(1).max(weakestResponse);
    response_.head(binAt(14)) = 1;
}

double NoiseFloor::bandwidthHz() const {
    Index bin = 0;
    while (bin + 1 < response_.size() && response_[bin] > weakestResponse)
        ++bin;
    return static_cast<double>(bin) * spectrumBinHz;
}

Frames NoiseFloor::restored(const Frames& signals) const {
    const Signal fade = fadeOver(signals.rows());
    const Eigen::ArrayXf gain = response_.rsqrt();
    return filterLeads(signals, [&](const Signal& signal) {
        const Eigen::VectorXcf bins = binsOf(fade.cwiseProduct(signal)).array() * gain;
        Signal padded(spectrumLength);
        halfTransform().inv(padded.data(), bins.data(), spectrumLength);
        return Signal(padded.head(signal.size()));
    });
}

} // namespace atrialab
