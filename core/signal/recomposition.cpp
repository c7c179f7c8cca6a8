#include "signal/recomposition.h"

#include "base/statistics.h"
#include "signal/filters.h"

#include <algorithm>

namespace atrialab {

Signal deflectionStrength(const Signal& electrogram, double rateHz, SignalType type) {
    if (type == SignalType::Bipolar) {
        const Signal sharp = highPass(electrogram, rateHz, std::min(30.0, rateHz / 10));
        return lowPass(sharp, rateHz, 250).cwiseAbs();
    }
    const Signal smooth = lowPass(electrogram, rateHz, 100);
    Signal fall = Signal::Zero(smooth.size());
    if (const Index inner = smooth.size() - 2; inner > 0)
        fall.segment(1, inner) = (smooth.head(inner) - smooth.tail(inner)).cwiseMax(0);
    return fall;
}

Signal recompose(const Signal& strength, double cyclesPerSample) {
    const auto reach = static_cast<Index>(0.5 / cyclesPerSample);
    const auto edgeAngle =
        static_cast<float>(2 * pi * cyclesPerSample * static_cast<double>(reach));
    const Signal wavelet = Eigen::ArrayXf::LinSpaced(2 * reach + 1, edgeAngle, -edgeAngle).sin();

    // Without its noise floor, the strength has no step at the ends for the wavelet to answer.
    Signal padded = Signal::Zero(strength.size() + 2 * reach);
    padded.segment(reach, strength.size()) =
        (strength.array() - static_cast<float>(median(strength))).max(0);
    padded.stableNormalize();
    Signal waveform(strength.size());
    for (Index sample = 0; sample < waveform.size(); ++sample)
        waveform[sample] = padded.segment(sample, wavelet.size()).dot(wavelet);

    const Eigen::ArrayXf power = movingMean(movingMean(waveform.cwiseAbs2(), reach), 2 * reach);
    const float floor = 0.1F * power.mean() + std::numeric_limits<float>::min();
    return waveform.array() * (2 * (0.9F * power + floor)).rsqrt();
}

} // namespace atrialab
