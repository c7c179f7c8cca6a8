#include "denoise/noise.h"

#include "denoise/outline.h"
#include "signal/white_noise.h"

#include <complex>

namespace atrialab {

NoiseKinds allNoiseKinds() {
    using enum NoiseKind;
    return {White, Mains, Wander, Physiological, Spike, Truncation};
}

NoiseSizes drawNoise(const NoiseKinds& kinds, Random& random) {
    const auto size = [&](NoiseKind kind, double low, double high, double share = 1) {
        const double drawn = random.uniform(low, high);
        return (random.chance(share) || kinds.size() == 1) && kinds.contains(kind) ? drawn : 0;
    };
    NoiseSizes noise{.white = size(NoiseKind::White, 0.01, 0.12),
                     .mains = size(NoiseKind::Mains, 0, 0.2)};
    for (double& amplitude : noise.wander)
        amplitude = size(NoiseKind::Wander, 0, 0.3);
    for (double& weight : noise.physiological)
        weight = size(NoiseKind::Physiological, -1, 1);
    noise.spike = size(NoiseKind::Spike, 0.3, 1, 0.5);
    noise.spike *= random.chance(0.5) ? 1 : -1;
    noise.truncation = size(NoiseKind::Truncation, 0.05, 0.25, 0.3);
    return noise;
}

std::vector<Signal> residualsOf(const std::vector<Signal>& beats) {
    std::vector<Signal> residuals = beats;
    Signal mean = Signal::Zero(beats.front().size());
    for (Signal& beat : residuals) {
        beat = (beat.array() - beat.mean()) / heightOf(beat);
        mean += beat / static_cast<float>(beats.size());
    }
    for (Signal& beat : residuals)
        beat -= mean;
    return residuals;
}

Signal withNoise(const Signal& beat, float height, const NoiseSizes& noise,
                 const std::vector<Signal>& residuals, Random& random) {
    const Index count = beat.size();
    Signal noisy = beat;
    const auto add = [&](double size, const Signal& shape) {
        noisy += static_cast<float>(size * height) * shape;
    };
    add(noise.white, whiteNoise(count, random));
    add(noise.mains, randomSinusoid(count, noise.mainsHz, random));
    for (const double amplitude : noise.wander)
        add(amplitude, randomSinusoid(count, random.uniform(0.01, 0.3), random));
    if (!residuals.empty())
        for (const double weight : noise.physiological)
            add(weight, random.pick(residuals));
    noisy[random.below(std::min<Index>(35, count))] += static_cast<float>(noise.spike * height);
    noisy.tail(std::lround(noise.truncation * static_cast<double>(count))).setZero();
    return noisy;
}

Signal randomSinusoid(Index count, double frequencyHz, Random& random) {
    const std::complex<double> turn = std::polar(1.0, 2 * pi * frequencyHz / mapRateHz);
    std::complex<double> angle = std::polar(1.0, random.uniform(0, 2 * pi));
    Signal wave(count);
    for (float& value : wave)
        value = static_cast<float>((angle *= turn).real());
    return wave;
}

} // namespace atrialab
