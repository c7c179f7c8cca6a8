#pragma once

#include "mapping/methods/reconstruction_input.h"

namespace atrialab {

/// The field's usual method: each channel's unit phasor is kriged, with the covariance under which
/// the channels best predict each other's phase. The estimate is the cosine of the result's angle.
FittedMethod fitPhaseKriging(const ReconstructionInput& input);

} // namespace atrialab
