#pragma once

#include "denoise/denoiser.h"
#include "denoise/noise.h"
#include "support/samples.h"

// Action potentials from a formula of their own, not from the generator that the model learnt from.

namespace atrialab {

inline double logistic(double value) {
    return 1 / (1 + std::exp(-value));
}

/// Rests at 0, has a plateau of 1, and is down to 0.1 at exactly `apd90Ms`.
inline double formulaMap(double sinceUpstrokeMs, double apd90Ms) {
    const double widthMs = apd90Ms / 14;
    return logistic(sinceUpstrokeMs / 0.8) *
           logistic((apd90Ms - sinceUpstrokeMs) / widthMs - std::log(9));
}

/// 370 ms, with the upstroke at 50.
inline Signal formulaBeat(double apd90Ms, double rateHz = mapRateHz) {
    return signalOf([&](double timeS) { return formulaMap(1000 * timeS - 50, apd90Ms); }, 0.37,
                    rateHz);
}

/// The first upstroke is at 100 ms, and the durations are taken in turn.
inline Signal formulaTrain(double cycleMs, const std::vector<double>& durationsMs, int beats,
                           double rateHz = mapRateHz) {
    const auto value = [&](double timeS) {
        const double ms = 1000 * timeS - 100;
        const int latest = static_cast<int>((ms + 20) / cycleMs);
        double sum = 0;
        for (int beat = std::max(0, latest - 1); beat <= std::min(latest, beats - 1); ++beat)
            sum += formulaMap(ms - beat * cycleMs, durationsMs[beat % durationsMs.size()]);
        return sum;
    };
    return signalOf(value, (100 + beats * cycleMs) / 1000, rateHz);
}

/// White noise, mains and wander of the protocol's middle sizes, for a signal of height 1.
inline Signal withUsualNoise(const Signal& signal, std::uint64_t seed) {
    Random random(seed);
    return withNoise(signal, 1, {.white = 0.06, .mains = 0.1, .wander = {0.15, 0.15, 0.15}}, {},
                     random);
}

inline Recording recordingAt(double rateHz, const std::vector<Signal>& channels) {
    Recording recording = recordingOfBeats(channels);
    recording.timeline.rateHz = rateHz;
    return recording;
}

inline double rmsApartFromOffset(const Signal& difference) {
    return std::sqrt((difference.array() - difference.mean()).square().mean());
}

} // namespace atrialab
