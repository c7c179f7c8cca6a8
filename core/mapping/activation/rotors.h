#pragma once

#include "mapping/activation/wall_estimate.h"
#include "study/surface_map.h"

namespace atrialab {

/// A track is shown as a rotor from this probability on.
inline constexpr double leastRotorProbability = 0.5;

/// Finds the singularities in the map's phase, and gives each the probability that the tissue has
/// a rotor of its sense within 10 mm. That is also its confidence.
std::vector<Track> trackRotors(const SurfaceMap& map, const WallEstimate& estimate);

} // namespace atrialab
