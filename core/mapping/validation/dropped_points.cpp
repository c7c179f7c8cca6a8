#include "mapping/validation/dropped_points.h"

#include "study/wall_sites.h"

namespace atrialab {
namespace {

constexpr const char* droppedPointsKey = "dropped_points";

std::string droppedPointsOf(const Recording& recording) {
    std::vector<std::string> names;
    for (const WallSite& point : wallSitesOf(recording, SiteKind::Point))
        if (point.dropped)
            names.push_back(point.name);
    return fmt::to_string(fmt::join(names, ", "));
}

} // namespace

void noteDroppedPoints(SurfaceMap& map, const Recording& recording) {
    if (const std::string dropped = droppedPointsOf(recording); !dropped.empty())
        map.provenance[droppedPointsKey] = dropped;
}

std::string outdatedByPoints(const MapSources& sources) {
    // Only a map that was imputed here names its recording.
    if (!sources.map || !sources.map->provenance.contains("recording"))
        return "";
    const SurfaceMap& map = *sources.map;
    const auto noted = map.provenance.find(droppedPointsKey);
    for (const auto& recording : sources.study->recordings)
        if (recording->header.id == map.recordingId &&
            droppedPointsOf(recording->header) !=
                (noted == map.provenance.end() ? "" : noted->second))
            return fmt::format(
                "The map '{}' is out of date: points were dropped or restored since it was made.",
                map.name);
    return "";
}

} // namespace atrialab
