#include "mapping/regions/outlets.h"

#include "base/statistics.h"
#include "geometry/geodesics.h"
#include "geometry/measures.h"
#include "geometry/vertex_locator.h"

#include <numeric>
#include <set>

namespace atrialab {
namespace {

struct InnerBall {
    Vec3 centre;
    double radiusMm;
};

/// The wall's vertices, and points across each opening.
Mesh cappedPoints(const Mesh& wall, const std::vector<std::vector<Edge>>& rims) {
    Mesh points{.vertices = wall.vertices};
    for (const auto& rim : rims) {
        const Vec3 middle = centreOf(wall, rim);
        for (const Edge& edge : rim)
            for (int step = 1; step <= 10; ++step)
                points.vertices.emplace_back(wall.vertices[edge.first] +
                                             0.1 * step * (middle - wall.vertices[edge.first]));
    }
    return points;
}

/// On a grid, those with at least 62% of the largest radius that can roll to the centre.
std::vector<InnerBall> largeInnerBalls(const Mesh& points, const Vec3& centre, double sizeMm) {
    const VertexLocator wall(points);
    const double stepMm = sizeMm / 14;
    std::vector<InnerBall> balls;
    double largestMm = 0;
    std::set<std::array<int, 3>> seen{{0, 0, 0}};
    for (std::multimap<double, std::array<int, 3>> open{{wall.distanceMm(centre), {0, 0, 0}}};
         !open.empty();) {
        const auto widest = open.extract(std::prev(open.end()));
        const std::array<int, 3> cell = widest.mapped();
        largestMm = std::max(largestMm, widest.key());
        // A ball larger than the chamber has left it: this is no closed shape.
        if (largestMm > 1.5 * sizeMm)
            return {};
        if (widest.key() < 0.62 * largestMm)
            break;
        balls.push_back({centre + stepMm * Vec3(cell[0], cell[1], cell[2]), widest.key()});
        for (int side = 0; side < 6; ++side) {
            std::array<int, 3> next = cell;
            next[side / 2] += side % 2 == 0 ? 1 : -1;
            if (seen.insert(next).second)
                open.emplace(wall.distanceMm(centre + stepMm * Vec3(next[0], next[1], next[2])),
                             next);
        }
    }
    std::erase_if(balls, [&](const InnerBall& ball) { return ball.radiusMm < 0.62 * largestMm; });
    return balls;
}

/// Summits that stand at least `leastMm` above the pass to any higher one.
std::vector<int> summitsOf(const Eigen::VectorXd& heights, const Adjacency& neighbours,
                           double leastMm) {
    std::vector<int> order(heights.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](int vertex) { return heights[vertex]; });
    std::vector<int> above(heights.size(), -1);
    const auto summitOf = [&](int vertex) {
        while (above[vertex] != vertex)
            vertex = above[vertex] = above[above[vertex]];
        return vertex;
    };
    std::vector<int> summits;
    for (const int vertex : order) {
        above[vertex] = vertex;
        for (const int next : neighbours[vertex]) {
            if (above[next] < 0 || summitOf(next) == summitOf(vertex))
                continue;
            int higher = summitOf(next);
            int lower = summitOf(vertex);
            if (heights[lower] > heights[higher])
                std::swap(lower, higher);
            if (heights[lower] - heights[vertex] >= leastMm)
                summits.push_back(lower);
            above[lower] = higher;
        }
    }
    if (heights[order.front()] >= leastMm)
        summits.push_back(order.front());
    std::ranges::stable_sort(summits, std::greater(), [&](int vertex) { return heights[vertex]; });
    return summits;
}

} // namespace

ChamberShape findOutlets(const Mesh& wall) {
    const double sizeMm = std::sqrt(surfaceAreaMm2(wall) / (4 * pi));
    const auto rims = openingsOf(wall);
    ChamberShape shape{surfaceCentre(wall)};
    const std::vector<InnerBall> balls =
        largeInnerBalls(cappedPoints(wall, rims), shape.centre, sizeMm);
    std::vector<int> body;
    for (int vertex = 0; vertex < wall.vertexCount(); ++vertex)
        if (std::ranges::any_of(balls, [&](const InnerBall& ball) {
                return (wall.vertices[vertex] - ball.centre).norm() <=
                       ball.radiusMm + 0.07 * sizeMm;
            }))
            body.push_back(vertex);
    if (body.empty())
        return shape;
    shape.centre.setZero();
    for (const InnerBall& ball : balls)
        shape.centre += ball.centre / static_cast<double>(balls.size());
    const Geodesics geodesics(wall);
    const Eigen::VectorXd beyond = geodesics.distancesMm(body);
    shape.beyondBodyMm = beyond.array().isFinite().select(beyond, 0);

    std::vector<int> onRims;
    for (const auto& rim : rims) {
        Outlet opening;
        Mean lengthMm;
        for (const auto& [from, to] : rim) {
            opening.end.push_back(from);
            opening.widthMm += 2 * (wall.vertices[from] - centreOf(wall, rim)).norm() /
                               static_cast<double>(rim.size());
            lengthMm.add(shape.beyondBodyMm[from]);
        }
        opening.lengthMm = lengthMm.value();
        if (opening.widthMm < 0.12 * sizeMm) // A flaw of the mesh.
            continue;
        onRims.insert(onRims.end(), opening.end.begin(), opening.end.end());
        shape.outlets.push_back(opening);
    }
    std::ranges::stable_sort(shape.outlets, std::greater(), &Outlet::widthMm);
    const Eigen::VectorXd toRimMm = geodesics.distancesMm(onRims);
    for (const int tip : summitsOf(shape.beyondBodyMm, vertexNeighbours(wall), 0.2 * sizeMm))
        if (toRimMm[tip] > 0.6 * shape.beyondBodyMm[tip] + 0.1 * sizeMm)
            shape.outlets.push_back({{tip}, 0, shape.beyondBodyMm[tip]});

    // A sleeve's root lies where it would end, if it were no longer than a short stump.
    const Eigen::VectorXd areas = vertexAreasMm2(wall);
    for (Outlet& outlet : shape.outlets) {
        const Eigen::VectorXd fromEndMm = geodesics.distancesMm(outlet.end);
        const double rootMm = std::max(0.0, outlet.lengthMm - 0.3 * sizeMm);
        Vec3 sum = Vec3::Zero();
        for (Index vertex = 0; vertex < areas.size(); ++vertex)
            if (std::abs(fromEndMm[vertex] - rootMm) <= 0.12 * sizeMm)
                sum += areas[vertex] * (wall.vertices[vertex] - shape.centre);
        outlet.direction = sum.normalized();
    }
    return shape;
}

} // namespace atrialab
