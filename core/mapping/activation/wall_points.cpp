#include "mapping/activation/wall_points.h"

#include "geometry/geodesics.h"
#include "geometry/measures.h"

namespace atrialab {

std::vector<WallPoint> wallPointsOf(const Mesh& graph, const NodeSpace& space) {
    constexpr double farFromRimsMm = 40;
    std::vector<int> rims;
    for (const Edge& edge : outlineOf(graph.triangles))
        rims.push_back(edge.first);
    const Eigen::VectorXd fromRimsMm = Geodesics(graph).distancesMm(rims).cwiseMin(farFromRimsMm);
    const std::vector<Vec3> normals = vertexNormals(graph);
    const Adjacency neighbours = vertexNeighbours(graph);
    std::vector<WallPoint> points;
    for (Index node = 0; node < graph.vertexCount(); ++node) {
        Vec3 normal = normals[node] + 1e-6 * Vec3::UnitZ();
        for (const int neighbour : neighbours[node])
            normal += normals[neighbour];
        WallPoint::Unfolded unfolded = WallPoint::Unfolded::Zero();
        unfolded.head(space.cols()) = space.row(node);
        points.push_back({graph.vertices[node].cast<float>(), normal.normalized().cast<float>(),
                          unfolded, static_cast<float>(fromRimsMm[node])});
    }
    return points;
}

WallPoint wallPointAt(const std::vector<WallPoint>& nodes, const SurfacePoint& place) {
    WallPoint point{place.position.cast<float>(), Eigen::Vector3f::Zero(),
                    WallPoint::Unfolded::Zero()};
    for (int corner = 0; corner < 3; ++corner) {
        const WallPoint& node = nodes[place.corners[corner]];
        point.normal += place.weights[corner] * node.normal;
        point.unfolded += place.weights[corner] * node.unfolded;
        point.fromRimMm += place.weights[corner] * node.fromRimMm;
    }
    point.normal.normalize();
    return point;
}

} // namespace atrialab
