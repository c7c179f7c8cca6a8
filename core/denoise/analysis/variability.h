#pragma once

#include "denoise/analysis/series.h"

#include <optional>

namespace atrialab {

struct Variability {
    double shortTermMs = 0; ///< Σ|APD90(n+1) - APD90(n)| / (N √2), over N pairs.
    double fromNoiseMs = 0; ///< What errors as wide as the beats' intervals would give alone.
    Index pairs = 0;
};

/// Over the last 30 pairs of unflagged, consecutive beats of the steady run with the most. Nothing
/// if none has 10.
std::optional<Variability> variabilityOf(const BeatSeries& series);

} // namespace atrialab
