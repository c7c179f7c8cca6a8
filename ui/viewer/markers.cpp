#include "ui/viewer/markers.h"

#include "geometry/measures.h"
#include "geometry/shapes.h"

namespace atrialab {
namespace {

void addDot(Mesh& markers, const Vec3& centre, double radiusMm) {
    static const Mesh ball = ellipsoid(Vec3::Ones(), 2);
    const auto first = static_cast<int>(markers.vertexCount());
    for (const Vec3& vertex : ball.vertices)
        markers.vertices.emplace_back(centre + radiusMm * vertex);
    for (const auto& [a, b, c] : ball.triangles)
        markers.triangles.push_back({first + a, first + b, first + c});
}

/// A flat arrow most of the way round `centre`; `borderMm` makes it fatter all round.
void addArrow(Mesh& markers, const Vec3& centre, const Vec3& normal, int charge, double borderMm) {
    constexpr double radiusMm = 3.2;
    constexpr int segments = 20;
    const Vec3 east = normal.unitOrthogonal();
    const Vec3 north = charge * normal.cross(east);
    const auto add = [&](double angle, double outwardsMm) {
        markers.vertices.emplace_back(
            centre + (radiusMm + outwardsMm) * (std::cos(angle) * east + std::sin(angle) * north));
        return static_cast<int>(markers.vertexCount() - 1);
    };
    const double border = borderMm / radiusMm;
    constexpr double neck = 4.6;
    for (int segment = 0; segment <= segments; ++segment) {
        const double angle = std::lerp(-border, neck, static_cast<double>(segment) / segments);
        const int inner = add(angle, -0.45 - borderMm);
        const int outer = add(angle, 0.45 + borderMm);
        if (segment > 0)
            markers.triangles.insert(markers.triangles.end(),
                                     {{inner - 2, outer - 2, outer}, {inner - 2, outer, inner}});
    }
    markers.triangles.push_back({add(neck - border, -1.4 - 1.6 * borderMm),
                                 add(neck - border, 1.4 + 1.6 * borderMm),
                                 add(neck + 0.85 + 1.8 * border, 0)});
}

void addElectrodes(Markers& markers, const Recording& recording, double timeS) {
    const Index sample = recording.timeline.nearestSample(timeS);
    if (sample < 0 || sample >= recording.sampleCount())
        return;
    for (const Channel& channel : recording.channels) {
        const auto position = channel.electrode.at(timeS);
        if (!position || !std::isfinite(channel.samples[sample]))
            continue;
        const auto onWall = channel.onWall.at(timeS);
        if (onWall && !channel.isExcluded(sample))
            addDot(markers.light, *onWall, 0.9);
        else
            addDot(markers.faulty, *position, 0.9);
    }
}

} // namespace

Markers markersAt(const Scenery& scenery, Index frame, bool electrodes, bool rotors) {
    Markers markers;
    if (electrodes)
        addElectrodes(markers, scenery.recording(), scenery.timeline().timeS(frame));
    if (!rotors || scenery.map() == nullptr)
        return markers;
    for (const Track& track : scenery.map()->tracks) {
        const Singularity* point = track.at(frame);
        if (point == nullptr || track.kind != TrackKind::Rotor)
            continue;
        const Index vertex = nearestVertex(scenery.wall(), point->position);
        const Vec3& normal = scenery.normals()[vertex];
        const Vec3 centre = point->position +
                            normal * normal.dot(scenery.wall().vertices[vertex] - point->position);
        addArrow(markers.dark, centre + 1.2 * normal, normal, point->charge, 0.35);
        addArrow(markers.light, centre + 1.3 * normal, normal, point->charge, 0);
    }
    return markers;
}

} // namespace atrialab
