#pragma once

#include "mapping/activation/wall_estimate.h"
#include "study/surface_map.h"

namespace atrialab {

/// Support falls evenly from 1 to 0 as the expected timing error rises to this.
inline constexpr float unsupportedMs = 16;

/// Fills in the arrays of a map that has its mesh and timeline. `values` is an action potential of
/// conventional shape, from 0 to 1, that passes a half at each activation. `upper` rises at the
/// start of that activation's 80% interval, and `lower` at its end.
void drawActivations(SurfaceMap& map, const WallEstimate& estimate);

/// The expected timing error where the map is shown; NaN if it is shown nowhere.
double shownErrorMs(const SurfaceMap& map);

} // namespace atrialab
