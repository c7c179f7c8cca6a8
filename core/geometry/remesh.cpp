#include "geometry/remesh.h"

#include "geometry/measures.h"
#include "geometry/projection.h"
#include "geometry/topology.h"

#include <OpenMesh/Core/Mesh/TriMesh_ArrayKernelT.hh>
#include <OpenMesh/Core/System/omstream.hh>

#include <algorithm>

namespace atrialab {
namespace {

using HalfEdgeMesh = OpenMesh::TriMesh_ArrayKernelT<OpenMesh::DefaultTraitsDouble>;
using Point = HalfEdgeMesh::Point;

/// The area that a vertex of an equilateral mesh with unit edges stands for.
const double unitNodeArea = std::sqrt(3.0) / 2;

class Remesher {
public:
    explicit Remesher(const Mesh& source) : projector_(source) {
        omerr().disable(); // It prints each non-manifold face that it leaves out.
        mesh_.request_vertex_status();
        mesh_.request_edge_status();
        mesh_.request_face_status();
        for (const Vec3& vertex : source.vertices)
            mesh_.add_vertex({vertex.x(), vertex.y(), vertex.z()});
        for (const auto& [a, b, c] : source.triangles)
            mesh_.add_face(mesh_.vertex_handle(a), mesh_.vertex_handle(b), mesh_.vertex_handle(c));
        mesh_.delete_isolated_vertices();
        mesh_.garbage_collection();
    }

    Index vertexCount() const { return static_cast<Index>(mesh_.n_vertices()); }

    /// Splits up to `most` edges longer than `limitMm`, longest first; returns how many.
    Index splitEdges(double limitMm, Index most) {
        const auto edges = edgesByLength();
        Index count = 0;
        for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge, ++count) {
            if (count >= most || edge->first <= limitMm)
                break;
            mesh_.split(edge->second, mesh_.calc_edge_midpoint(edge->second));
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
            if (!edge.deleted() && mesh_.calc_edge_length(edge) <= lengthMm)
                count += collapse(edge, longestMm) ? 1 : 0;
        }
        mesh_.garbage_collection();
        return count;
    }

    /// Closes triangular holes, such as left-out faces leave behind.
    void closePinholes(double perimeterMm) {
        for (const auto side : mesh_.halfedges().to_vector()) {
            if (!side.is_boundary() || side.next().next().next() != side ||
                side.opp().next().to() == side.next().to())
                continue;
            if (mesh_.calc_edge_length(side) + mesh_.calc_edge_length(side.next()) +
                    mesh_.calc_edge_length(side.prev()) <
                perimeterMm)
                mesh_.add_face(side.from(), side.to(), side.next().to());
        }
    }

    void evenOut() {
        for (const auto edge : mesh_.edges())
            if (!edge.is_boundary() && flipHelps(edge) && mesh_.is_flip_ok(edge))
                mesh_.flip(edge);
        for (const auto vertex : mesh_.vertices())
            if (!vertex.is_boundary())
                relax(vertex);
    }

    Mesh result() const {
        Mesh mesh;
        for (const auto vertex : mesh_.vertices())
            mesh.vertices.emplace_back(mesh_.point(vertex).data());
        for (const auto face : mesh_.faces()) {
            const auto side = face.halfedge();
            mesh.triangles.push_back({side.from().idx(), side.to().idx(), side.next().to().idx()});
        }
        return mesh;
    }

private:
    std::vector<std::pair<double, OpenMesh::SmartEdgeHandle>> edgesByLength() const {
        std::vector<std::pair<double, OpenMesh::SmartEdgeHandle>> edges;
        for (const auto edge : mesh_.edges())
            edges.emplace_back(mesh_.calc_edge_length(edge), edge);
        std::sort(edges.begin(), edges.end());
        return edges;
    }

    /// How much the outline would lose with this vertex: less than nothing inside the surface.
    double outlineShare(OpenMesh::SmartVertexHandle vertex) const {
        if (!vertex.is_boundary())
            return -1;
        const Point after = mesh_.calc_edge_vector(vertex.out());
        return mesh_.calc_edge_vector(vertex.out().prev()).cross(after).norm();
    }

    bool collapse(OpenMesh::SmartEdgeHandle edge, double longestMm) {
        const auto side =
            outlineShare(edge.h0().from()) < outlineShare(edge.h0().to()) ? edge.h0() : edge.h1();
        const auto kept = side.to();
        const Point target =
            kept.is_boundary() ? mesh_.point(kept) : mesh_.calc_edge_midpoint(edge);
        for (const auto end : {side.from(), kept})
            for (const auto neighbour : end.vertices())
                if ((mesh_.point(neighbour) - target).norm() > longestMm)
                    return false;
        if (!mesh_.is_collapse_ok(side))
            return false;
        mesh_.collapse(side);
        mesh_.set_point(kept, target);
        return true;
    }

    /// Whether the other diagonal brings valences nearer to regular, without folding the surface.
    bool flipHelps(OpenMesh::SmartEdgeHandle edge) const {
        const auto a = edge.h0().from();
        const auto b = edge.h0().to();
        const auto left = edge.h0().next().to();
        const auto right = edge.h1().next().to();
        const auto excess = [](OpenMesh::SmartVertexHandle vertex) {
            return static_cast<int>(vertex.valence()) - (vertex.is_boundary() ? 4 : 6);
        };
        if (excess(a) + excess(b) - excess(left) - excess(right) <= 2)
            return false;
        const Point diagonal = mesh_.point(left) - mesh_.point(right);
        const Point first = diagonal.cross(mesh_.point(a) - mesh_.point(right));
        const Point second = (mesh_.point(b) - mesh_.point(right)).cross(diagonal);
        return first.dot(second) > 0.3 * first.norm() * second.norm() &&
               std::min(first.norm(), second.norm()) > 0.1 * diagonal.sqrnorm();
    }

    /// Slides a vertex to the centre of the area around it.
    void relax(OpenMesh::SmartVertexHandle vertex) {
        Point centre(0, 0, 0);
        Point normal(0, 0, 0);
        double area = 0;
        const Point here = mesh_.point(vertex);
        for (const auto side : vertex.outgoing_halfedges()) {
            const Point first = mesh_.point(side.to()) - here;
            const Point second = mesh_.point(side.next().to()) - here;
            const Point face = first.cross(second);
            centre += face.norm() * (first + second) / 2;
            normal += face;
            area += face.norm();
        }
        if (normal.norm() == 0)
            return;
        normal.normalize();
        const Point moved = here + (centre - normal * normal.dot(centre)) / area;
        const Vec3 onSurface = projector_.project(Vec3(moved.data())).position;
        mesh_.set_point(vertex, {onSurface.x(), onSurface.y(), onSurface.z()});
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
