#pragma once

#include "mapping/layers/map_sources.h"
#include "study/field.h"

// What drivers rest on. These layers come from the electrodes, and from all of a whole procedure.

namespace atrialab {

inline constexpr const char* waveDirectionLayer = "wave-direction";

/// How steadily the waves keep one heading, from 0 to 1, with that heading as its direction.
Field waveDirectionField(const MapSources& sources);

/// For each node, as long as the field's value. Empty if the field has none.
std::vector<Vec3> directionsOf(const Field& field);

/// The share of waves that begin at a place.
Field focalDensityField(const MapSources& sources);

/// How far the intervals between waves lie from their median.
Field cycleVariationField(const MapSources& sources);

/// Deflections for each activation.
Field fractionationField(const MapSources& sources);

std::string missingForFractionation(const MapSources& sources);

} // namespace atrialab
