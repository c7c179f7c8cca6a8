#include "bspm/features/envelopes.h"

#include "base/statistics.h"
#include "bspm/leads/spectra.h"
#include "signal/fourier.h"

namespace atrialab {
namespace {

constexpr Index envelopeLength = spectrumLength / 2;

/// Over time and all sources, without the faded ends.
Eigen::ArrayXf powerThrough(const Eigen::ArrayXf& band, const std::vector<Eigen::VectorXcf>& bins) {
    Eigen::ArrayXf power = Eigen::ArrayXf::Zero(envelopeLength);
    for (const Eigen::VectorXcf& own : bins)
        power += signalOfSpectrum(own.head(envelopeLength).array() * band).array().abs2();
    // So that white noise gives its variance times the band's sum of squares.
    constexpr float scale = 1.0F * envelopeLength * envelopeLength / spectrumLength;
    return scale * power.segment(fadedSamples / 2, windowSamples / 2 - fadedSamples) + 1e-9F;
}

/// Of the power of `count` equal sources of noise, whose mean is one (Wilson and Hilferty 1931).
double noiseQuantile(double normalQuantile, Index count) {
    const double variance = 1 / (9 * static_cast<double>(count));
    return std::pow(1 - variance + normalQuantile * std::sqrt(variance), 3);
}

} // namespace

Eigen::ArrayXf wideBand(double centreHz, double bandwidthHz) {
    constexpr float width = 0.36F;
    const Eigen::ArrayXf hz = binFrequencies().head(envelopeLength).max(0.1F);
    const Eigen::ArrayXf bell =
        (-0.5F * ((hz / static_cast<float>(centreHz)).log() / width).square()).max(-20).exp() *
        (hz < static_cast<float>(std::min(bandwidthHz, 190.0))).cast<float>();
    return bell / bell.matrix().norm() * hz * hz.sqrt();
}

std::vector<double> envelopeFeatures(const AtrialSources& sources) {
    std::vector<Eigen::VectorXcf> bins;
    for (const auto signal : sources.waves.colwise())
        bins.push_back(binsOf(signal));
    std::vector<double> features;
    for (const double centreHz : {10, 20, 40, 70, 110}) {
        const Eigen::ArrayXf band =
            wideBand(sources.withinBandwidth(centreHz), sources.bandwidthHz);
        const Eigen::ArrayXf power = powerThrough(band, bins);
        const double noise = sources.noiseLevel * band.square().sum();
        for (const auto& [level, normal] : {std::pair{0.1, -1.2816}, {0.5, 0.0}, {0.9, 1.2816}}) {
            const double floor = noise * noiseQuantile(normal, sources.waves.cols());
            features.push_back(std::log(std::max(quantile(power, level) - floor, floor / 8)));
        }
        features.push_back(std::log(std::log(power.mean()) - power.log().mean() + 0.01));
    }
    return features;
}

} // namespace atrialab
