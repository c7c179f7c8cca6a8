#pragma once

#include "mapping/layers/fields.h"
#include "study/wall_sites.h"

namespace atrialab {

/// How far along the wall a point's value is taken to hold.
inline constexpr double pointReachMm = 10;

/// The recording's points that have a place and this value, and were not dropped.
std::vector<WallSite> pointsWith(const Recording& recording, const std::string& title);

/// By inverse square distance from the points within `pointReachMm`; NaN beyond.
NodeValues interpolatePoints(const Mesh& wall, const std::vector<WallSite>& points,
                             const std::string& title);

Field pointActivationField(const MapSources& sources);
Field pointVoltageField(const MapSources& sources);

} // namespace atrialab
