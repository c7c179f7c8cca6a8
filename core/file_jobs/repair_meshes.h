#pragma once

#include "geometry/clean_up.h"
#include "study/study.h"

#include <optional>

namespace atrialab {

/// Converts each mesh from `unit`, or else its likely one, to mm and cleans it up. The maps on it
/// follow, and the study's warnings tell what was done.
void repairMeshes(Study& study, std::optional<LengthUnit> unit);

/// Makes each connected part a mesh of its own, unless a map or the electrodes lie on several.
void separateChambers(Study& study);

/// Makes the first recording the map "measured" if it has no positions, and a channel for each
/// vertex of a mesh that has not yet been repaired.
bool mapVertexChannels(Study& study);

} // namespace atrialab
