#pragma once

#include "geometry/projection.h"
#include "mapping/layers/map_sources.h"
#include "study/field.h"

namespace atrialab {

using SharedMap = std::shared_ptr<const SurfaceMap>;

inline constexpr auto halfTurn = static_cast<float>(pi);

/// With the map's nodes, clock and origin.
Field fieldOn(const SharedMap& map, const std::string& unit, std::function<FieldFrame(Index)> at);
Field steadyFieldOn(const SharedMap& map, const std::string& unit, FieldFrame frame);

/// For what describes the estimate itself, and so is known even where that is not supported.
FieldFrame everywhere(const NodeValues& values);

/// At a place on the field's mesh; NaN where that is grey. Beside grey, and across the seam of a
/// cyclic field, it is the nearest node's.
float valueAt(const Field& field, const FieldFrame& frame, const SurfacePoint& place);

/// The value that this share of what is shown lies below, from a few frames.
float shownQuantile(const Field& field, double level);

Field scaled(Field field, float low, float high);
Field scaledFromZero(const Field& field);
Field scaledToAll(const Field& field);

/// At least a fifth of its middle wide, or an even rhythm's rounding would look like a pattern.
Field scaledAroundMiddle(const Field& field);

} // namespace atrialab
