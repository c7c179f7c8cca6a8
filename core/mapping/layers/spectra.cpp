#include "mapping/layers/spectra.h"

#include "base/parallel.h"
#include "signal/fourier.h"

#include <bit>

namespace atrialab {
namespace {

struct WelchSpectrum {
    Eigen::ArrayXf power;
    double binHz = 0;
    double windowS = 0; ///< The longest that went into it.

    Index binAt(double hz) const {
        return std::min<Index>(std::lround(hz / binHz), power.size() - 2);
    }
    Index highestBin(double fromHz, double toHz) const {
        Index bin = 0;
        power(Eigen::seq(binAt(fromHz), binAt(toHz))).maxCoeff(&bin);
        return binAt(fromHz) + bin;
    }
};

WelchSpectrum welchSpectrumOf(const Signal& waveform, double rateHz) {
    const Index fullLength = std::max<Index>(8, std::lround(4 * rateHz));
    const auto size = static_cast<Index>(std::bit_ceil<std::size_t>(2 * fullLength));
    WelchSpectrum spectrum{Eigen::ArrayXf::Zero(size / 2), rateHz / static_cast<double>(size)};
    for (const Span span : measuredSpans(waveform)) {
        const Index length = std::min(fullLength, span.size());
        if (length < 8)
            continue;
        spectrum.windowS = std::max(spectrum.windowS, static_cast<double>(length) / rateHz);
        const Eigen::ArrayXf hann =
            Eigen::ArrayXf::LinSpaced(length, 0, static_cast<float>(pi)).sin().square();
        for (Index first = span.first; first + length <= span.end; first += length / 2) {
            const Eigen::ArrayXf window = waveform.segment(first, length);
            const Eigen::VectorXcf bins =
                halfSpectrum(hann * (window - (hann * window).sum() / hann.sum()), size);
            spectrum.power += bins.head(size / 2).array().abs2();
        }
    }
    return spectrum;
}

std::optional<double> dominantHzOf(const WelchSpectrum& spectrum) {
    constexpr double fastestHz = 15;
    const double slowestHz = std::max(0.6, 2 / std::max(spectrum.windowS, 1e-3));
    if (slowestHz >= fastestHz)
        return std::nullopt;
    const Eigen::ArrayXf& power = spectrum.power;
    const auto isPeak = [&](Index bin) {
        return bin > 0 && power[bin] > power[bin - 1] && power[bin] >= power[bin + 1];
    };
    Index highest = spectrum.highestBin(slowestHz, fastestHz);
    // A small animal's heart is faster; its leakage into the usual range is no rhythm.
    if (const Index faster = spectrum.highestBin(fastestHz, 40); power[faster] > 2 * power[highest])
        highest = faster;
    if (!isPeak(highest))
        return std::nullopt;
    // A brief action potential has harmonics as strong as its fundamental.
    Index peak = highest;
    for (const int harmonic : {2, 3, 4}) {
        const double hz = static_cast<double>(highest) * spectrum.binHz / harmonic;
        const Index below = spectrum.highestBin(0.95 * hz, 1.05 * hz);
        if (hz >= slowestHz && isPeak(below) && power[below] > 0.6F * power[highest])
            peak = below;
    }
    const double shift = 0.5 * (power[peak - 1] - power[peak + 1]) /
                         (power[peak - 1] - 2 * power[peak] + power[peak + 1]);
    return (static_cast<double>(peak) + shift) * spectrum.binHz;
}

double organisationOf(const WelchSpectrum& spectrum, double dominantHz) {
    const double reachHz = std::min(0.5, dominantHz / 3);
    double organised = 0;
    double all = 0;
    for (Index bin = spectrum.binAt(0.4); bin <= spectrum.binAt(std::max(20.0, dominantHz + 1));
         ++bin) {
        const double hz = static_cast<double>(bin) * spectrum.binHz;
        all += spectrum.power[bin];
        if (hz > dominantHz / 2 && std::abs(std::remainder(hz, dominantHz)) <= reachHz)
            organised += spectrum.power[bin];
    }
    return organised / all;
}

} // namespace

SpectralMeasures measureSpectra(const Frames& waveforms, double rateHz) {
    const NodeValues unknown = NodeValues::Constant(waveforms.cols(), notMeasured);
    SpectralMeasures measures{unknown, unknown};
    parallelFor(waveforms.cols(), [&](Index node) {
        const WelchSpectrum spectrum = welchSpectrumOf(waveforms.col(node), rateHz);
        if (const auto dominantHz = dominantHzOf(spectrum)) {
            measures.dominantHz[node] = static_cast<float>(*dominantHz);
            measures.organisation[node] = static_cast<float>(organisationOf(spectrum, *dominantHz));
        }
    });
    return measures;
}

} // namespace atrialab
