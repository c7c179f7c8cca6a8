#pragma once

#include "learn/weights.h"
#include "mapping/activation/wall_estimate.h"

namespace atrialab {

/// The wave network with these weights.
WallEstimator waveEstimator(const Weights& weights);

} // namespace atrialab
