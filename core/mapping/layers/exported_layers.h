#pragma once

#include "mapping/layers/fields.h"

// Layers that came with the input: a mapping system's own maps, and a mesh's arrays.

namespace atrialab {

bool isExportedActivation(const SurfaceMap* map);
bool isExportedUnipolar(const SurfaceMap* map);

Field exportedActivationField(const MapSources& sources);
Field exportedUnipolarField(const MapSources& sources);

Field arrayField(const MapSources& sources, const std::string& name);

} // namespace atrialab
