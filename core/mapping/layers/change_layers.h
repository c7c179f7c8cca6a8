#pragma once

#include "mapping/regions/region_table.h"

namespace atrialab {

/// Further apart than this, two walls do not show the same tissue.
inline constexpr double sameTissueMm = 5;

/// One layer of two maps, on the later one's wall. Each is NaN wherever either is unknown, so that
/// all three describe the same tissue.
struct LayerChange {
    LayerChange(const Layer& layer, const MapSources& earlier, const MapSources& later);

    WallValues before;
    WallValues after;
    WallValues change;
    Field field; ///< After minus before.
};

/// The map of that name, or else the recording of that name with its newest map.
MapSources sourcesNamed(const std::shared_ptr<const StudyOutline>& study, const std::string& name);

} // namespace atrialab
