#pragma once

#include "bspm/features/sources.h"

namespace atrialab {

inline constexpr Index envelopeFeatureCount = 20;

/// How the power of five wide bands is spread over time: the logarithms of its low, middle and
/// high quantiles less the noise, and its unevenness. Scattering averages over time, and so hides
/// what tells the two kinds of fibrillation apart best: rotors give bursts as waves collide, and
/// waves that stutter through fibrosis are never quiet.
std::vector<double> envelopeFeatures(const AtrialSources& sources);

} // namespace atrialab
