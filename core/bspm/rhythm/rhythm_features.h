#pragma once

#include "bspm/rhythm/surface_beats.h"

namespace atrialab {

inline constexpr Index rhythmFeatureCount = 114;

/// How the beats are timed, whether a P wave keeps time with them, and the spectrum and scattering
/// of what is left once they are cancelled. None depends on the leads' gain, sign or order.
Eigen::RowVectorXf rhythmFeaturesOf(const SurfaceBeats& found);

} // namespace atrialab
