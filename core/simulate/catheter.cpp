#include "simulate/catheter.h"

#include "geometry/measures.h"
#include "geometry/projection.h"
#include "geometry/remesh.h"
#include "simulate/anatomy.h"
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

/// A sweeping catheter as it lies in the plane z = 0, around the origin.
struct FlatCatheter {
    double widthMm = 0; ///< Of the wall that it stands for.
    std::vector<Site> sites;
};

FlatCatheter flatCatheter(Catheter catheter) {
    const auto towards = [](double turns) {
        return Vec3(std::cos(2 * pi * turns), std::sin(2 * pi * turns), 0);
    };
    FlatCatheter flat{catheter == Catheter::Star ? 30.0 : 20.0};
    for (int pole = 0; pole < (catheter == Catheter::Grid ? 16 : 20); ++pole) {
        const int spline = pole / 4;
        const int place = pole % 4;
        if (catheter == Catheter::Grid) {
            flat.sites.push_back({siteName(spline, place), 5 * Vec3(place - 1.5, spline - 1.5, 0),
                                  halfBipoleMm * towards(0)});
        } else if (catheter == Catheter::Star) {
            constexpr std::array radiiMm{14.0, 12.0, 6.0, 4.0};
            const Vec3 outwards = towards(spline / 5.0);
            flat.sites.push_back(
                {siteName(spline, place), radiiMm[place] * outwards, halfBipoleMm * outwards});
        } else {
            flat.sites.push_back({fmt::format("L{}", pole + 1), 10 * towards(pole / 20.0),
                                  halfBipoleMm * towards(pole / 20.0 + 0.25)});
        }
    }
    return flat;
}

} // namespace

std::vector<Site> basketSites(const Mesh& wall, Random& random, double bunching) {
    const Vec3 centre = surfaceCentre(wall);
    const double reachMm = 1.25 * std::sqrt(surfaceAreaMm2(wall) / (4 * pi));
    const Vec3 axis = randomDirection(random);
    std::vector<Site> sites;
    for (int spline = 0; spline < 8; ++spline) {
        const double even = (spline + (1 + 2 * bunching) * random.uniform(-0.15, 0.15)) * pi / 4;
        const Vec3 side =
            Eigen::AngleAxisd(even + 0.7 * bunching * std::sin(even), axis) * axis.unitOrthogonal();
        for (int place = 0; place < 8; ++place) {
            const double polar = std::lerp(pi * (place + 1.2) / 9.4, pi / 2, 0.2 * bunching);
            const Vec3 outwards = std::cos(polar) * axis + std::sin(polar) * side;
            const Vec3 along = std::cos(polar) * side - std::sin(polar) * axis;
            sites.push_back({siteName(spline, place), touchWall(wall, centre, outwards, reachMm),
                             halfBipoleMm * along});
        }
    }
    return sites;
}

void loosenContact(std::vector<Site>& sites, const Mesh& wall, Random& random) {
    const Vec3 centre = surfaceCentre(wall);
    const double looseShare = random.uniform(0, 0.6);
    for (Site& site : sites)
        if (random.chance(looseShare))
            site.position +=
                7 * std::pow(random.uniform(), 2.5) * (centre - site.position).normalized();
}

CatheterStops sweepWall(Catheter catheter, const Sweep& sweep, const Mesh& wall, Index stopCount,
                        Random& random) {
    const FlatCatheter flat = flatCatheter(catheter);
    const double widthMm = sweep.widthMm.value_or(flat.widthMm);
    constexpr Index fewestPlaces = 12;
    const Mesh places =
        remesh(wall, std::max(fewestPlaces, nodeCountForEdge(wall, widthMm * (1 - sweep.overlap))));
    const Projector projector(wall);
    const std::vector<Vec3> normals = vertexNormals(places);
    Vec3 here = random.pick(places.vertices);
    const auto distanceFromHere = [&](int place) { return (places.vertices[place] - here).norm(); };
    std::vector<int> region = random.permutation(places.vertexCount());
    std::ranges::stable_sort(region, {}, distanceFromHere);
    region.resize(static_cast<std::size_t>(
        std::ceil(sweep.coverage.value_or(1) * static_cast<double>(region.size()))));

    CatheterStops stops{std::vector<std::vector<Site>>(stopCount), std::ssize(region)};
    std::vector<int> unvisited;
    for (std::vector<Site>& sites : stops.sites) {
        if (unvisited.empty())
            unvisited = region;
        const auto next = std::ranges::min_element(unvisited, {}, distanceFromHere);
        here = places.vertices[*next];
        const Vec3 along = normals[*next].cross(randomDirection(random)).normalized();
        Eigen::Matrix3d toWall;
        toWall << along, normals[*next].cross(along), normals[*next];
        unvisited.erase(next);
        for (const Site& site : flat.sites) {
            const Vec3 offset = widthMm / flat.widthMm * toWall * site.position;
            sites.push_back(
                {site.name, projector.project(here + offset).position, toWall * site.poleOffset});
        }
    }
    return stops;
}

std::vector<Site> coronarySinusSites(const Mesh& wall) {
    constexpr double pitchMm = 9;
    constexpr double radiusMm = 21;
    const std::vector<Vec3> openings = openingCentres(wall);
    const Vec3 valve =
        openings.empty()
            ? std::ranges::min(wall.vertices, {}, [](const Vec3& point) { return point.z(); })
            : openings.front();
    const Vec3 axis = (valve - surfaceCentre(wall) - 1e-3 * Vec3::UnitZ()).normalized();
    const Vec3 back = axis.cross(Vec3(1e-3, 1, 0).cross(axis)).normalized();
    const Projector projector(wall);
    std::vector<Site> sites;
    for (int pole = 0; pole < 5; ++pole) {
        const Vec3 outwards = Eigen::AngleAxisd((pole - 2) * pitchMm / radiusMm, axis) * back;
        sites.push_back({fmt::format("CS{}", pole + 1),
                         projector.project(valve + radiusMm * outwards - 8 * axis).position,
                         halfBipoleMm * axis.cross(outwards)});
    }
    return sites;
}

std::vector<Site> sitesAtVertices(const Mesh& mesh, Random& random) {
    const std::vector<Vec3> normals = vertexNormals(mesh);
    std::vector<Site> sites;
    sites.reserve(mesh.vertexCount());
    for (Index vertex = 0; vertex < mesh.vertexCount(); ++vertex)
        sites.push_back(
            {fmt::format("N{}", vertex), mesh.vertices[vertex],
             halfBipoleMm * normals[vertex].cross(randomDirection(random)).normalized()});
    return sites;
}

} // namespace atrialab
