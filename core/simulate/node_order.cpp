#include "simulate/node_order.h"

#include "geometry/topology.h"

#include <map>

namespace atrialab {

Mesh inSpiralOrder(Mesh mesh) {
    // At each vertex, the neighbour that follows another counter-clockwise.
    std::vector<std::map<int, int>> fans(mesh.vertices.size());
    for (const Triangle& triangle : mesh.triangles)
        for (int corner = 0; corner < 3; ++corner)
            fans[triangle[corner]][triangle[(corner + 1) % 3]] = triangle[(corner + 2) % 3];

    std::vector<int> rank(mesh.vertices.size(), -1);
    std::vector<Edge> order; // Each vertex, and the one that it was reached from.
    const auto reach = [&](int vertex, int from) {
        if (rank[vertex] >= 0)
            return;
        rank[vertex] = static_cast<int>(order.size());
        order.emplace_back(vertex, from);
    };
    std::size_t next = 0;
    for (int seed = 0; seed < mesh.vertexCount(); ++seed) {
        reach(seed, fans[seed].empty() ? seed : fans[seed].begin()->first);
        for (; next < order.size(); ++next) {
            auto [vertex, neighbour] = order[next];
            const std::map<int, int>& fan = fans[vertex];
            for (std::size_t turn = 0; turn < fan.size() && fan.contains(neighbour); ++turn)
                reach(neighbour = fan.at(neighbour), vertex);
            for (const auto& [first, second] : fan) { // What a rim kept the turn from.
                reach(first, vertex);
                reach(second, vertex);
            }
        }
    }

    const std::vector<Vec3> unordered = mesh.vertices;
    for (std::size_t vertex = 0; vertex < unordered.size(); ++vertex)
        mesh.vertices[rank[vertex]] = unordered[vertex];
    for (Triangle& triangle : mesh.triangles)
        for (int& vertex : triangle)
            vertex = rank[vertex];
    return mesh;
}

} // namespace atrialab
