#include "geometry/remesh.h"

#include "geometry/half_edge_mesh.h"
#include "geometry/measures.h"
#include "geometry/projection.h"
#include "geometry/topology.h"

#include <algorithm>

namespace atrialab {
namespace {

/// The area that a vertex of an equilateral mesh with unit edges stands for.
constexpr double unitNodeArea = std::numbers::sqrt3 / 2;

class Remesher {
public:
    explicit Remesher(const Mesh& source) : mesh_(source), projector_(source) {}

    Index vertexCount() const { return mesh_.vertexCount(); }

    /// Splits up to `most` edges longer than `limitMm`, longest first; returns how many.
    Index splitEdges(double limitMm, Index most) {
        const auto edges = edgesByLength();
        Index count = 0;
        for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge, ++count) {
            if (count >= most || edge->first <= limitMm)
                break;
            mesh_.split(edge->second, middleOf(edge->second));
        }
        return count;
    }

    /// Collapses up to `most` edges shorter than `limitMm`, shortest first, unless that makes an
    /// edge longer than `longestMm`; returns how many.
    Index collapseEdges(double limitMm, double longestMm, Index most) {
        Index count = 0;
        for (const auto& [lengthMm, edge] : edgesByLength()) {
            if (count >= most || lengthMm >= limitMm)
                break;
            // An edge that has grown since it was sorted waits for the next round.
            if (!mesh_.isRemoved(edge) && lengthOf(2 * edge) <= lengthMm)
                count += collapse(edge, longestMm) ? 1 : 0;
        }
        mesh_.compact();
        return count;
    }

    /// Closes triangular holes, such as left-out faces leave behind.
    void closePinholes(double perimeterMm) {
        for (int side = 0; side < 2 * mesh_.edgeCount(); ++side) {
            const int next = mesh_.next(side);
            if (mesh_.isRimSide(side) && mesh_.next(next) == mesh_.previous(side) &&
                mesh_.apex(HalfEdgeMesh::opposite(side)) != mesh_.apex(side) &&
                lengthOf(side) + lengthOf(next) + lengthOf(mesh_.previous(side)) < perimeterMm)
                mesh_.fillHole(side);
        }
    }

    void evenOut() {
        for (int edge = 0; edge < mesh_.edgeCount(); ++edge)
            if (!mesh_.isRimEdge(edge) && flipHelps(edge) && mesh_.canFlip(edge))
                mesh_.flip(edge);
        for (int vertex = 0; vertex < mesh_.vertexCount(); ++vertex)
            if (!mesh_.isRimVertex(vertex))
                relax(vertex);
    }

    Mesh result() const { return mesh_.toMesh(); }

private:
    double lengthOf(int side) const { return mesh_.vectorOf(side).norm(); }

    Vec3 middleOf(int edge) const {
        return (mesh_.points[mesh_.from(2 * edge)] + mesh_.points[mesh_.to(2 * edge)]) / 2;
    }

    std::vector<std::pair<double, int>> edgesByLength() const {
        std::vector<std::pair<double, int>> edges(mesh_.edgeCount());
        for (int edge = 0; edge < mesh_.edgeCount(); ++edge)
            edges[edge] = {lengthOf(2 * edge), edge};
        std::sort(edges.begin(), edges.end());
        return edges;
    }

    /// How much the outline would lose with this vertex: less than nothing inside the surface.
    double outlineShare(int vertex) const {
        if (!mesh_.isRimVertex(vertex))
            return -1;
        const int after = mesh_.sidesFrom(vertex).front();
        return mesh_.vectorOf(mesh_.previous(after)).cross(mesh_.vectorOf(after)).norm();
    }

    bool collapse(int edge, double longestMm) {
        const int side =
            2 * edge +
            (outlineShare(mesh_.from(2 * edge)) < outlineShare(mesh_.to(2 * edge)) ? 0 : 1);
        const int kept = mesh_.to(side);
        const Vec3 target = mesh_.isRimVertex(kept) ? mesh_.points[kept] : middleOf(edge);
        for (const int end : {mesh_.from(side), kept})
            for (const int spoke : mesh_.sidesFrom(end))
                if ((mesh_.points[mesh_.to(spoke)] - target).norm() > longestMm)
                    return false;
        if (!mesh_.canCollapse(side))
            return false;
        mesh_.collapse(side);
        mesh_.points[kept] = target;
        return true;
    }

    /// Whether the other diagonal brings valences nearer to regular, without folding the surface.
    bool flipHelps(int edge) const {
        const int a = mesh_.from(2 * edge);
        const int b = mesh_.to(2 * edge);
        const int left = mesh_.apex(2 * edge);
        const int right = mesh_.apex(2 * edge + 1);
        const auto excess = [this](int vertex) {
            return std::ssize(mesh_.sidesFrom(vertex)) - (mesh_.isRimVertex(vertex) ? 4 : 6);
        };
        if (excess(a) + excess(b) - excess(left) - excess(right) <= 2)
            return false;
        const std::vector<Vec3>& points = mesh_.points;
        const Vec3 diagonal = points[left] - points[right];
        const Vec3 first = diagonal.cross(points[a] - points[right]);
        const Vec3 second = (points[b] - points[right]).cross(diagonal);
        return first.dot(second) > 0.3 * first.norm() * second.norm() &&
               std::min(first.norm(), second.norm()) > 0.1 * diagonal.squaredNorm();
    }

    /// Slides a vertex to the centre of the area around it.
    void relax(int vertex) {
        Vec3 centre = Vec3::Zero();
        Vec3 normal = Vec3::Zero();
        double area = 0;
        const Vec3 here = mesh_.points[vertex];
        for (const int side : mesh_.sidesFrom(vertex)) {
            const Vec3 first = mesh_.points[mesh_.to(side)] - here;
            const Vec3 second = mesh_.points[mesh_.apex(side)] - here;
            const Vec3 face = first.cross(second);
            centre += face.norm() * (first + second) / 2;
            normal += face;
            area += face.norm();
        }
        if (normal.norm() == 0)
            return;
        normal.normalize();
        mesh_.points[vertex] =
            projector_.project(here + (centre - normal * normal.dot(centre)) / area).position;
    }

    HalfEdgeMesh mesh_;
    Projector projector_;
};

} // namespace

Mesh remesh(const Mesh& mesh, Index nodeCount) {
    constexpr Index all = std::numeric_limits<Index>::max();
    constexpr double anyLength = std::numeric_limits<double>::infinity();
    const auto nodes = static_cast<double>(nodeCount);
    double edgeMm = std::sqrt(surfaceAreaMm2(mesh) / (unitNodeArea * nodes));

    Remesher remesher(mesh);
    for (int round = 0; round < 6; ++round) {
        while (remesher.splitEdges(4 * edgeMm / 3, all) > 0) {
        }
        while (remesher.collapseEdges(4 * edgeMm / 5, 4 * edgeMm / 3, all) > 0) {
        }
        remesher.closePinholes(edgeMm);
        remesher.evenOut();
        const double surplus = static_cast<double>(remesher.vertexCount()) / nodes;
        edgeMm *= std::clamp(std::sqrt(surplus), 0.9, 1.1);
    }
    while (remesher.splitEdges(0, nodeCount - remesher.vertexCount()) > 0) {
    }
    while (remesher.collapseEdges(anyLength, anyLength, remesher.vertexCount() - nodeCount) > 0) {
    }
    for (int round = 0; round < 3; ++round)
        remesher.evenOut();

    Mesh even = remesher.result();
    even.name = mesh.name;
    return even;
}

Mesh coarsen(const Mesh& mesh, Index nodeCount) {
    return mesh.vertexCount() <= nodeCount ? mesh : remesh(mesh, nodeCount);
}

void pinVertices(Mesh& mesh, const std::vector<Vec3>& points) {
    const Mesh even = mesh;
    const Adjacency facesAt = trianglesAtVertices(mesh);
    const auto crushed = [&](int face) {
        const Vec3 before = areaVector(even, mesh.triangles[face]);
        return areaVector(mesh, mesh.triangles[face]).dot(before) < 0.25 * before.squaredNorm();
    };
    for (const Vec3& point : points) {
        const Index vertex = nearestVertex(mesh, point);
        if (mesh.vertices[vertex] != even.vertices[vertex])
            continue;
        mesh.vertices[vertex] = point;
        if (std::ranges::any_of(facesAt[vertex], crushed))
            mesh.vertices[vertex] = even.vertices[vertex];
    }
}

Index nodeCountForEdge(const Mesh& mesh, double edgeMm) {
    return std::lround(surfaceAreaMm2(mesh) / (unitNodeArea * edgeMm * edgeMm));
}

} // namespace atrialab
