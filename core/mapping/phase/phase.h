#pragma once

#include "study/surface_map.h"

namespace atrialab {

/// Fills in the map's `phase`, `cycleHz` and `tracks`. Phase is the angle of the analytic signal;
/// it is NaN where nothing was measured or nothing moves. A map that has its own phase is left as
/// it is.
void analysePhase(SurfaceMap& map);

} // namespace atrialab
