#pragma once

#include "base/random.h"

namespace atrialab {

/// How the wall's activity reaches an electrode.
struct Pickup {
    /// The current flows inside a wall of some thickness, so no electrode gets closer than this.
    double standOffMm = 1.2;
    double roughness = 1;     ///< A factor on how much bundles notch a deflection.
    double outerShare = 0.45; ///< Of the signal, from the wall's lagging outer layer.
    double fallMs = 60;       ///< The time constant of repolarisation.

    /// The share of the cell model's own waveform, whose repolarisation wave is strong.
    double cellShare = 0;
};

/// From a thin, smooth wall with strong repolarisation waves to a thick, fractionated one.
inline Pickup drawPickup(Random& random) {
    return {.standOffMm = random.logUniform(0.7, 3),
            .roughness = random.chance(0.25) ? 0 : random.uniform(0, 1.2),
            .outerShare = random.chance(0.4) ? 0 : random.uniform(0.1, 0.47),
            .fallMs = random.logUniform(40, 160),
            .cellShare = std::clamp(random.uniform(-0.7, 1.5), 0.0, 1.0)};
}

} // namespace atrialab
