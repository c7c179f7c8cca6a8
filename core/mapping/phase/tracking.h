#pragma once

#include "study/surface_map.h"

namespace atrialab {

/// Links each frame's singularities to the nearest earlier one of the same charge, bridging short
/// gaps. A track is of the kind `lasting` while it has that confidence, if the phase around it
/// turns once in that time.
std::vector<Track> linkTracks(const SurfaceMap& map,
                              const std::vector<std::vector<Singularity>>& byFrame,
                              TrackKind lasting, double leastConfidence = minimumSupport);

} // namespace atrialab
