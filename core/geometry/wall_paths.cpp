#include "geometry/wall_paths.h"

#include "base/error.h"
#include "geometry/geodesics.h"
#include "geometry/measures.h"
#include "geometry/projection.h"
#include "geometry/vertex_locator.h"

#include <numeric>

namespace atrialab {
namespace {

/// Points at even steps along a line.
std::vector<Vec3> respaced(const std::vector<Vec3>& path, int steps) {
    const double stepMm = pathLengthMm(path) / steps;
    std::vector<Vec3> even{path.front()};
    double walkedMm = 0;
    for (std::size_t next = 1; next < path.size() && stepMm > 0; ++next) {
        const Vec3 along = path[next] - path[next - 1];
        while (std::ssize(even) < steps &&
               static_cast<double>(even.size()) * stepMm < walkedMm + along.norm())
            even.emplace_back(path[next - 1] +
                              (static_cast<double>(even.size()) * stepMm - walkedMm) *
                                  along.normalized());
        walkedMm += along.norm();
    }
    even.push_back(path.back());
    return even;
}

/// Long steps straighten the line quickly; short ones then follow the wall's bends.
std::vector<Vec3> pulledTight(std::vector<Vec3> path, const Projector& wall, double edgeMm) {
    for (const double stepMm : {4 * edgeMm, 2 * edgeMm, edgeMm / 2}) {
        path = respaced(path, 1 + static_cast<int>(pathLengthMm(path) / stepMm));
        for (int round = 0; round < 40; ++round)
            for (std::size_t point = 1; point + 1 < path.size(); ++point)
                path[point] = wall.project(Vec3((path[point - 1] + path[point + 1]) / 2)).position;
    }
    return path;
}

/// For each vertex, the number of the connected piece that it lies in; -1 on the fence.
std::vector<int> piecesBetween(const Adjacency& neighbours, const std::vector<bool>& fence) {
    std::vector<int> pieces(fence.size(), -1);
    for (int first = 0; first < std::ssize(fence); ++first) {
        for (std::vector<int> open{first}; !open.empty();) {
            const int vertex = open.back();
            open.pop_back();
            if (fence[vertex] || pieces[vertex] >= 0)
                continue;
            pieces[vertex] = first;
            open.insert(open.end(), neighbours[vertex].begin(), neighbours[vertex].end());
        }
    }
    return pieces;
}

} // namespace

std::vector<Vec3> pathAlongWall(const Mesh& wall, const std::vector<Vec3>& places) {
    const Geodesics geodesics(wall);
    const Adjacency neighbours = vertexNeighbours(wall);
    const Projector projector(wall);
    std::vector<Vec3> whole;
    for (std::size_t leg = 1; leg < places.size(); ++leg) {
        const SurfacePoint from = projector.project(places[leg - 1]);
        const SurfacePoint to = projector.project(places[leg]);
        const Eigen::VectorXd leftMm = geodesics.distancesMm({to.corners[0]});
        if (!std::isfinite(leftMm[from.corners[0]]))
            throw Error("no path along the wall joins these places: they lie on separate parts");
        std::vector<Vec3> path{from.position};
        for (int vertex = from.corners[0]; leftMm[vertex] > 0;) {
            // A geodesic's step spans up to two edges, so one of these is nearer.
            int best = vertex;
            double bestMm = std::numeric_limits<double>::infinity();
            for (const int near : neighbours[vertex]) {
                for (const int next : neighbours[near]) {
                    const double viaMm =
                        leftMm[next] + (wall.vertices[next] - wall.vertices[vertex]).norm();
                    if (leftMm[next] < leftMm[vertex] && viaMm < bestMm) {
                        best = next;
                        bestMm = viaMm;
                    }
                }
            }
            if (best == vertex)
                break;
            vertex = best;
            path.push_back(wall.vertices[vertex]);
        }
        path.push_back(to.position);
        path = pulledTight(path, projector, meanEdgeMm(wall));
        whole.insert(whole.end(), path.begin() + (whole.empty() ? 0 : 1), path.end());
    }
    return whole;
}

double pathLengthMm(const std::vector<Vec3>& path) {
    double lengthMm = 0;
    for (std::size_t next = 1; next < path.size(); ++next)
        lengthMm += (path[next] - path[next - 1]).norm();
    return lengthMm;
}

std::vector<int> verticesWithin(const Mesh& wall, std::vector<Vec3> corners) {
    if (corners.size() < 3)
        throw Error("an outline needs at least three corners");
    corners.push_back(corners.front());
    std::vector<Vec3> line = pathAlongWall(wall, corners);
    line = respaced(line, 3 + static_cast<int>(10 * pathLengthMm(line) / meanEdgeMm(wall)));
    const Projector projector(wall);
    std::vector<bool> fence(wall.vertices.size());
    for (const SurfacePoint& point : projector.project(line))
        for (const int corner : point.corners)
            fence[corner] = true;
    const Adjacency neighbours = vertexNeighbours(wall);
    const std::vector<int> pieces = piecesBetween(neighbours, fence);
    const Eigen::VectorXd areas = vertexAreasMm2(wall);
    Eigen::VectorXd pieceAreas = Eigen::VectorXd::Zero(areas.size());
    const Eigen::VectorXd reachMm =
        Geodesics(wall).distancesMm({projector.project(line.front()).corners[0]});
    for (Index vertex = 0; vertex < areas.size(); ++vertex)
        if (pieces[vertex] >= 0 && std::isfinite(reachMm[vertex]))
            pieceAreas[pieces[vertex]] += areas[vertex];
    Index outside = 0;
    pieceAreas.maxCoeff(&outside);

    // The fence's own vertices go by their side of the line. Its inner neighbours say which side
    // that is.
    const std::vector<Vec3> normals = vertexNormals(wall);
    const VertexLocator onLine(Mesh{.vertices = line});
    const auto sideOf = [&](int vertex) {
        const Index at = onLine.nearest(wall.vertices[vertex]) % (std::ssize(line) - 1);
        const Vec3 along = line[at + 1] - line[at > 0 ? at - 1 : std::ssize(line) - 2];
        return along.cross(wall.vertices[vertex] - line[at]).dot(normals[vertex]) > 0 ? 1 : -1;
    };
    int outerSide = 0;
    for (int vertex = 0; vertex < wall.vertexCount(); ++vertex)
        if (pieces[vertex] == outside &&
            std::ranges::any_of(neighbours[vertex], [&](int next) -> bool { return fence[next]; }))
            outerSide += sideOf(vertex);
    std::vector<int> within;
    for (int vertex = 0; vertex < wall.vertexCount(); ++vertex)
        if (fence[vertex] ? sideOf(vertex) * outerSide < 0
                          : pieces[vertex] != outside && std::isfinite(reachMm[vertex]))
            within.push_back(vertex);
    if (within.empty())
        throw Error("the outline encloses nothing; draw it wider");
    return within;
}

} // namespace atrialab
