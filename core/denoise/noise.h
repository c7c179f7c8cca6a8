#pragma once

#include "base/enum_names.h"
#include "base/random.h"
#include "study/arrays.h"

#include <array>
#include <set>

namespace atrialab {

enum class NoiseKind { White, Mains, Wander, Physiological, Spike, Truncation };
inline EnumNames namesOf(NoiseKind /*tag*/) {
    return {"white", "mains", "wander", "physiological", "spike", "truncation"};
}

using NoiseKinds = std::set<NoiseKind>;
NoiseKinds allNoiseKinds();

/// Sizes are shares of the beat's height.
struct NoiseSizes {
    double white = 0; ///< The standard deviation.
    double mains = 0;
    double mainsHz = 50;
    std::array<double, 3> wander{};        ///< Sinusoids of 0.01 to 0.3 Hz.
    std::array<double, 2> physiological{}; ///< The weights of two residuals.
    double spike = 0;                      ///< One sample in the first 35 ms.
    double truncation = 0;                 ///< The share at the end that is set to zero.
};

/// By the protocol of docs/denoising.md. Spikes and truncation, which there strike only some
/// beats, strike every beat if they are the only kind.
NoiseSizes drawNoise(const NoiseKinds& kinds, Random& random);

/// Each of one patient's beats less their mean, in units of each beat's own height.
std::vector<Signal> residualsOf(const std::vector<Signal>& beats);

/// Takes the same random numbers whatever the sizes, so changing one leaves the other kinds as
/// they were. `residuals` are as long as the beat; there may be none.
Signal withNoise(const Signal& beat, float height, const NoiseSizes& noise,
                 const std::vector<Signal>& residuals, Random& random);

/// `count` samples at 1 kHz with an amplitude of 1 and a random phase.
Signal randomSinusoid(Index count, double frequencyHz, Random& random);

} // namespace atrialab
