#include "signal/filters.h"

#include <algorithm>
#include <complex>

namespace atrialab {
namespace {

/// One pass of the bilinear-transformed filter, starting at rest on the first value.
void butterworthPass(Eigen::VectorXd& values, double cutoffPerSample) {
    const double warped = std::tan(pi * cutoffPerSample);
    const double norm = 1 / (1 + std::numbers::sqrt2 * warped + warped * warped);
    const double gain = warped * warped * norm;
    const double feedback1 = 2 * (warped * warped - 1) * norm;
    const double feedback2 = (1 - std::numbers::sqrt2 * warped + warped * warped) * norm;
    double state1 = (1 - gain) * values[0];
    double state2 = (gain - feedback2) * values[0];
    for (double& value : values) {
        const double input = gain * value;
        value = input + state1;
        state1 = 2 * input - feedback1 * value + state2;
        state2 = input - feedback2 * value;
    }
}

} // namespace

Signal lowPass(const Signal& signal, double rateHz, double cutoffHz) {
    if (cutoffHz > 0.45 * rateHz || signal.size() < 2)
        return signal;
    const Index padding = std::min<Index>(signal.size() - 1, std::lround(2 * rateHz / cutoffHz));
    Eigen::VectorXd padded(signal.size() + 2 * padding);
    padded << signal.segment(1, padding).reverse().cast<double>(), signal.cast<double>(),
        signal.reverse().segment(1, padding).cast<double>();
    for (int pass = 0; pass < 2; ++pass) {
        butterworthPass(padded, cutoffHz / rateHz);
        padded.reverseInPlace();
    }
    return padded.segment(padding, signal.size()).cast<float>();
}

Signal highPass(const Signal& signal, double rateHz, double cutoffHz) {
    return signal - lowPass(signal, rateHz, cutoffHz);
}

Signal movingMean(const Signal& signal, Index reach) {
    std::vector<double> sums(signal.size() + 1);
    for (Index sample = 0; sample < signal.size(); ++sample)
        sums[sample + 1] = sums[sample] + signal[sample];
    Signal means(signal.size());
    for (Index sample = 0; sample < signal.size(); ++sample) {
        const Index first = std::max<Index>(0, sample - reach);
        const Index end = std::min(signal.size(), sample + reach + 1);
        means[sample] =
            static_cast<float>((sums[end] - sums[first]) / static_cast<double>(end - first));
    }
    return means;
}

Signal removeMains(const Signal& signal, double rateHz) {
    const Index reach = std::lround(0.4 * rateHz);
    Signal cleaned = signal;
    Signal rest = highPass(signal, rateHz, 10);
    for (const double humHz : {50, 60, 100, 120, 150, 180}) {
        if (humHz > 0.45 * rateHz)
            break;
        Eigen::ArrayXcf carrier(signal.size());
        const std::complex<double> turn = std::polar(1.0, 2 * pi * humHz / rateHz);
        std::complex<double> angle = 1;
        for (auto& sample : carrier)
            sample = angle *= turn;
        const auto fitted = [&](const Eigen::ArrayXf& wave) -> Signal {
            return 2 * wave * movingMean(movingMean(rest.array() * wave, reach), reach).array();
        };
        const Signal hum = fitted(carrier.real()) + fitted(carrier.imag());
        cleaned -= hum;
        rest -= hum;
    }
    return cleaned;
}

} // namespace atrialab
