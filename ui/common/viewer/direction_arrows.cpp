#include "ui/common/viewer/direction_arrows.h"

#include "geometry/measures.h"
#include "mapping/drivers/wave_layers.h"

namespace atrialab {

Markers withDirectionArrows(Markers markers, const Colouring& colouring) {
    constexpr double leastSteadiness = 0.2;
    const Field* field = colouring.field();
    if (field == nullptr)
        return markers;
    const std::vector<Vec3> directions = directionsOf(*field);
    if (directions.empty())
        return markers;
    const Mesh& mesh = *field->mesh;
    const std::vector<Vec3> normals = vertexNormals(mesh);
    const double reachMm = 0.45 * meanEdgeMm(mesh);
    const FieldFrame frame = field->at(0);
    for (Index node = 0; node < mesh.vertexCount(); ++node) {
        if (!frame.isShown(node) || directions[node].norm() < leastSteadiness)
            continue;
        const Vec3 ahead = reachMm * directions[node];
        const Vec3 aside = 0.35 * normals[node].cross(ahead);
        // A white dart on a larger dark one shows on any colour.
        for (const bool outline : {true, false}) {
            const Vec3 centre = mesh.vertices[node] + (outline ? 1.0 : 1.1) * normals[node];
            const auto first = static_cast<int>(markers.mesh.vertexCount());
            for (const Vec3& corner : std::array<Vec3, 4>{ahead, aside - 0.7 * ahead, -0.35 * ahead,
                                                          -aside - 0.7 * ahead})
                markers.mesh.vertices.emplace_back(centre + (outline ? 1.3 : 0.9) * corner);
            markers.mesh.triangles.insert(
                markers.mesh.triangles.end(),
                {{first, first + 1, first + 2}, {first, first + 2, first + 3}});
            markers.colours.resize(markers.mesh.vertices.size(),
                                   outline ? qRgb(5, 5, 8) : qRgb(255, 255, 255));
        }
    }
    return markers;
}

} // namespace atrialab
