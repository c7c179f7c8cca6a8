#include "geometry/topology.h"

#include <algorithm>
#include <map>

namespace atrialab {

std::array<Edge, 3> edgesOf(const Triangle& triangle) {
    const auto [a, b, c] = triangle;
    return {{{a, b}, {b, c}, {c, a}}};
}

Adjacency vertexNeighbours(const Mesh& mesh) {
    Adjacency neighbours(mesh.vertices.size());
    for (const Triangle& triangle : mesh.triangles) {
        for (const auto& [from, to] : edgesOf(triangle)) {
            neighbours[from].push_back(to);
            neighbours[to].push_back(from);
        }
    }
    for (auto& ring : neighbours) {
        std::ranges::sort(ring);
        ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
    }
    return neighbours;
}

Adjacency trianglesAtVertices(const Mesh& mesh) {
    Adjacency triangles(mesh.vertices.size());
    for (int face = 0; face < mesh.triangleCount(); ++face)
        for (const int vertex : mesh.triangles[face])
            triangles[vertex].push_back(face);
    return triangles;
}

std::vector<Edge> outlineOf(const std::vector<Triangle>& patch) {
    std::vector<Edge> edges;
    for (const Triangle& triangle : patch)
        std::ranges::copy(edgesOf(triangle), std::back_inserter(edges));
    std::ranges::sort(edges);
    std::vector<Edge> outline;
    std::ranges::copy_if(edges, std::back_inserter(outline), [&](const Edge& edge) {
        return !std::ranges::binary_search(edges, Edge{edge.second, edge.first});
    });
    return outline;
}

std::vector<std::vector<Edge>> openingsOf(const Mesh& mesh) {
    std::multimap<int, int> rimEdges;
    for (const auto& [from, to] : outlineOf(mesh.triangles))
        rimEdges.emplace(to, from);

    std::vector<std::vector<Edge>> openings;
    while (!rimEdges.empty()) {
        auto& rim = openings.emplace_back();
        for (auto edge = rimEdges.begin(); edge != rimEdges.end();) {
            rim.emplace_back(*edge);
            rimEdges.erase(edge);
            edge = rimEdges.find(rim.back().second);
        }
    }
    return openings;
}

Vec3 centreOf(const Mesh& mesh, const std::vector<Edge>& loop) {
    Vec3 sum = Vec3::Zero();
    for (const Edge& edge : loop)
        sum += mesh.vertices[edge.first];
    return sum / static_cast<double>(loop.size());
}

} // namespace atrialab
