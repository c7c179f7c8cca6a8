#pragma once

#include "bspm/features/sources.h"
#include "bspm/scattering/scattering.h"

#include <span>

namespace atrialab {

const Scattering& windowScattering();

/// [route, frame]: the root of the sum of squares over the signals' coefficients, which depends on
/// neither their signs nor their order.
Frames pooledCoefficients(std::span<const Frames> coefficients);

/// The first features tell how a window was recorded and what was cancelled, in units of a change
/// that matters. The bands' levels follow, and then all else that the atrium did.
inline constexpr Index circumstanceCount = 6;

/// Those before the field's motion, which are all that a model of version 1 knows.
Index spectralFeatureCount();
Index featureCount();

/// From a window's sources and their scattering coefficients.
Eigen::RowVectorXf featuresOf(const AtrialSources& sources, std::span<const Frames> coefficients);

} // namespace atrialab
