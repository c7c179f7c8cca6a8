#pragma once

#include "bspm/features/sources.h"

namespace atrialab {

inline constexpr Index envelopeFeatureCount = 20;

/// A bell over the logarithm of frequency. It is tilted against the atrium's spectrum, which falls
/// with the third power, so that all bands come out about equally strong.
Eigen::ArrayXf wideBand(double centreHz, double bandwidthHz);

/// How the power of five wide bands is spread over time: the logarithms of its low, middle and
/// high quantiles less the noise, and its unevenness. Scattering averages over time, and so hides
/// what tells the two kinds of fibrillation apart best: rotors give bursts as waves collide, and
/// waves that stutter through fibrosis are never quiet.
std::vector<double> envelopeFeatures(const AtrialSources& sources);

} // namespace atrialab
