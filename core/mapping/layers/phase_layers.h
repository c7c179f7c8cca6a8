#pragma once

#include "mapping/layers/fields.h"

namespace atrialab {

/// How near a rotor's core must come to count towards a place's singularity density.
inline constexpr double densityReachMm = 10;

Field phaseField(const MapSources& sources);
Field densityField(const MapSources& sources);

} // namespace atrialab
