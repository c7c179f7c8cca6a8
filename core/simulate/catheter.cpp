#include "simulate/catheter.h"

#include "geometry/measures.h"
#include "geometry/projection.h"
#include "geometry/remesh.h"
#include "simulate/smooth_field.h"

#include <algorithm>

namespace atrialab {
namespace {

constexpr double halfBipoleMm = 1.25;

std::string siteName(int row, int column) {
    return fmt::format("{}{}", static_cast<char>('A' + row), column + 1);
}

/// A spline opens until it meets the wall, or stops short across an opening.
Vec3 touchWall(const Mesh& wall, const Vec3& centre, const Vec3& direction, double reachMm) {
    const double touchMm = meanEdgeMm(wall);
    for (const Vec3& vertex : wall.vertices) {
        const double along = (vertex - centre).dot(direction);
        if (along > 0 && (vertex - centre - along * direction).norm() < touchMm)
            reachMm = std::min(reachMm, along);
    }
    return centre + reachMm * direction;
}

std::vector<Site> basketSites(const Mesh& wall, Random& random) {
    const Vec3 centre = surfaceCentre(wall);
    const double reachMm = 1.25 * std::sqrt(surfaceAreaMm2(wall) / (4 * pi));
    const Vec3 axis = randomDirection(random);
    std::vector<Site> sites;
    for (int spline = 0; spline < 8; ++spline) {
        const double bunching = random.uniform(-0.15, 0.15);
        const Vec3 side =
            Eigen::AngleAxisd((spline + bunching) * pi / 4, axis) * axis.unitOrthogonal();
        for (int place = 0; place < 8; ++place) {
            const double polar = pi * (place + 1.2) / 9.4;
            const Vec3 outwards = std::cos(polar) * axis + std::sin(polar) * side;
            const Vec3 along = std::cos(polar) * side - std::sin(polar) * axis;
            sites.push_back({siteName(spline, place), touchWall(wall, centre, outwards, reachMm),
                             halfBipoleMm * along});
        }
    }
    return sites;
}

CatheterStops gridSweep(const Mesh& wall, Index stopCount, Random& random) {
    constexpr double pitchMm = 5;
    const Mesh places = remesh(wall, std::max<Index>(30, nodeCountForEdge(wall, 3.5 * pitchMm)));
    const std::vector<Vec3> normals = vertexNormals(places);
    const Projector projector(wall);
    CatheterStops stops(stopCount);
    std::vector<int> unvisited;
    Vec3 here = random.pick(places.vertices);
    for (std::vector<Site>& sites : stops) {
        if (unvisited.empty())
            unvisited = random.permutation(places.vertexCount());
        const auto next = std::ranges::min_element(
            unvisited, {}, [&](int place) { return (places.vertices[place] - here).norm(); });
        here = places.vertices[*next];
        const Vec3 along = normals[*next].cross(randomDirection(random)).normalized();
        const Vec3 across = normals[*next].cross(along);
        unvisited.erase(next);
        for (int row = 0; row < 4; ++row) {
            for (int column = 0; column < 4; ++column) {
                const Vec3 offset = pitchMm * ((row - 1.5) * across + (column - 1.5) * along);
                sites.push_back({siteName(row, column), projector.project(here + offset).position,
                                 halfBipoleMm * along});
            }
        }
    }
    return stops;
}

} // namespace

CatheterStops placeCatheter(Catheter catheter, const Mesh& wall, Index stopCount, Random& random) {
    if (catheter == Catheter::Grid)
        return gridSweep(wall, stopCount, random);
    return {basketSites(wall, random)};
}

CatheterStops sitesAtVertices(const Mesh& mesh, Random& random) {
    const std::vector<Vec3> normals = vertexNormals(mesh);
    std::vector<Site> sites;
    for (Index vertex = 0; vertex < mesh.vertexCount(); ++vertex)
        sites.push_back(
            {fmt::format("N{}", vertex), mesh.vertices[vertex],
             halfBipoleMm * normals[vertex].cross(randomDirection(random)).normalized()});
    return {sites};
}

} // namespace atrialab
