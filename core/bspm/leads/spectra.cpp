#include "bspm/leads/spectra.h"

#include "signal/fourier.h"

namespace atrialab {

Signal fadeOver(Index count) {
    const Index ramp = std::min<Index>(fadedSamples, count / 2);
    Signal fade = Signal::Ones(count);
    fade.head(ramp) = Signal::LinSpaced(ramp, 0, static_cast<float>(pi / 2)).array().sin().square();
    fade.tail(ramp) = Signal(fade.head(ramp).reverse());
    return fade;
}

Eigen::VectorXcf binsOf(const Signal& signal) {
    return halfSpectrum(signal, spectrumLength);
}

Index binAt(double hz) {
    return std::lround(hz / spectrumBinHz);
}

Eigen::ArrayXf binFrequencies() {
    return Eigen::ArrayXf::LinSpaced(spectrumLength / 2 + 1, 0,
                                     static_cast<float>(windowClock.rateHz / 2));
}

Eigen::ArrayXf between(const Eigen::ArrayXf& spectrum, double lowHz, double highHz) {
    return spectrum.segment(binAt(lowHz), binAt(highHz) - binAt(lowHz));
}

Eigen::ArrayXf powerSpectrum(const Frames& waves) {
    const Signal fade = fadeOver(waves.rows());
    Eigen::ArrayXf power = Eigen::ArrayXf::Zero(spectrumLength / 2 + 1);
    for (Index signal = 0; signal < waves.cols(); ++signal)
        power += binsOf(fade.cwiseProduct(waves.col(signal))).array().abs2();
    return power / (fade.squaredNorm() * static_cast<float>(waves.cols()));
}

double fibrillationHz(const Eigen::ArrayXf& spectrum) {
    const Eigen::ArrayXf power = between(spectrum, 3, 11);
    const Eigen::ArrayXf weights = (power / power.maxCoeff()).square();
    return std::exp((weights * Eigen::ArrayXf::LinSpaced(power.size(), 3, 11).log()).sum() /
                    weights.sum());
}

double repetitionOf(const Eigen::ArrayXf& spectrum) {
    const Eigen::ArrayXf hz = binFrequencies();
    const Eigen::VectorXcf bins =
        (hz < 30).select(spectrum * hz * hz.sqrt(), 0).cast<std::complex<float>>();
    const Signal correlation = signalOfHalfSpectrum(bins, spectrumLength);
    const Span lags{windowClock.samplesIn(0.09), windowClock.samplesIn(1.3)};
    return correlation.segment(lags.first, lags.size()).maxCoeff() / correlation[0];
}

Frames fadedAndFiltered(const Frames& waves, const Eigen::ArrayXf& gain) {
    const Signal fade = fadeOver(waves.rows());
    return filterLeads(waves, [&](const Signal& signal) {
        const Eigen::VectorXcf bins = binsOf(fade.cwiseProduct(signal)).array() * gain;
        return Signal(signalOfHalfSpectrum(bins, spectrumLength).head(signal.size()));
    });
}

} // namespace atrialab
