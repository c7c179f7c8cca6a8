#pragma once

#include "mapping/layers/map_sources.h"

namespace atrialab {

/// Notes in the map's provenance which of the recording's points it was made without.
void noteDroppedPoints(SurfaceMap& map, const Recording& recording);

/// A sentence if points were dropped or restored after the map was imputed; otherwise empty.
std::string outdatedByPoints(const MapSources& sources);

} // namespace atrialab
