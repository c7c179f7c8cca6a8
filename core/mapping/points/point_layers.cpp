#include "mapping/points/point_layers.h"

#include "base/statistics.h"
#include "geometry/projection.h"
#include "geometry/topology.h"
#include "mapping/layers/voltage.h"

#include <utility>

namespace atrialab {
namespace {

Field pointField(const MapSources& sources, const char* title, const char* unit) {
    const Recording& recording = sources.recording->header;
    const NodeValues values = interpolatePoints(*sources.wall, pointsWith(recording, title), title);
    return {.unit = unit,
            .origin = Origin::Imputed,
            .sourceOrigin = recording.origin,
            .mesh = sources.wall,
            .at = [frame = everywhere(values)](Index /*frame*/) { return frame; }};
}

} // namespace

std::vector<WallSite> pointsWith(const Recording& recording, const std::string& title) {
    std::vector<WallSite> points = wallSitesOf(recording, SiteKind::Point);
    std::erase_if(points, [&](const WallSite& point) {
        return point.dropped || !point.position || !point.values.contains(title);
    });
    return points;
}

NodeValues interpolatePoints(const Mesh& wall, const std::vector<WallSite>& points,
                             const std::string& title) {
    const Projector projector(wall);
    const Adjacency neighbours = vertexNeighbours(wall);
    std::vector<Mean> means(wall.vertices.size());
    std::vector<const WallSite*> reachedBy(wall.vertices.size());
    for (const WallSite& point : points) {
        const SurfacePoint place = projector.project(*point.position);
        if ((place.position - *point.position).norm() > pointReachMm)
            continue;
        // Spreading over edges keeps a vein's value off the appendage beside it.
        for (std::vector<int> open(place.corners.begin(), place.corners.end()); !open.empty();) {
            const int vertex = open.back();
            open.pop_back();
            const double awayMm = (wall.vertices[vertex] - place.position).norm();
            if (std::exchange(reachedBy[vertex], &point) == &point || awayMm >= pointReachMm)
                continue;
            // Shepard's weight fades out at the reach, so that no point leaves a ring.
            means[vertex].add(point.value(title),
                              std::pow((pointReachMm - awayMm) / (awayMm + 0.01), 2));
            open.insert(open.end(), neighbours[vertex].begin(), neighbours[vertex].end());
        }
    }
    return NodeValues::NullaryExpr(wall.vertexCount(), [&](Index vertex) {
        return means[vertex].weight() > 0 ? static_cast<float>(means[vertex].value()) : notMeasured;
    });
}

Field pointActivationField(const MapSources& sources) {
    return scaledToAll(pointField(sources, pointActivation, "ms"));
}

Field pointVoltageField(const MapSources& sources) {
    return scaled(pointField(sources, pointBipolar, "mV"), 0, static_cast<float>(3 * lowVoltageMv));
}

} // namespace atrialab
