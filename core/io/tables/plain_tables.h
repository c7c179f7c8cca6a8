#pragma once

#include "io/files.h"
#include "study/surface_map.h"

namespace atrialab {

/// One row for each frame of each rotor.
void writeSingularityTable(const Path& path, const SurfaceMap& map,
                           const std::string& recording = {});

} // namespace atrialab
