#pragma once

#include "mapping/layers/map_sources.h"
#include "study/field.h"

namespace atrialab {

/// How near a rotor's core must come to count towards a place's singularity density.
inline constexpr double densityReachMm = 10;

/// "Phase", "Cycle length" and so on.
std::string layerTitle(Layer layer, const SurfaceMap* map);

/// What the layer needs and these sources lack; empty if it can be derived.
std::string missingInput(Layer layer, const MapSources& sources);

/// Those that lack nothing.
std::vector<Layer> layersOf(const MapSources& sources);

/// Refuses a layer that lacks something. Computes phase and tracks if it needs them and the map
/// has none. docs/layers.md defines each layer.
Field deriveField(Layer layer, const MapSources& sources);

} // namespace atrialab
