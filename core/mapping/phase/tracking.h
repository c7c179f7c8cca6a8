#pragma once

#include "study/surface_map.h"

namespace atrialab {

/// Links each frame's singularities to the nearest earlier one of the same charge, bridging short
/// gaps. A track is of the kind `lasting` if it lasts one rotation where the map is supported.
std::vector<Track> linkTracks(const SurfaceMap& map,
                              const std::vector<std::vector<Singularity>>& byFrame,
                              TrackKind lasting);

} // namespace atrialab
