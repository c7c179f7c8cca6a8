#include "geometry/shapes.h"

#include "geometry/topology.h"

#include <map>

namespace atrialab {

Mesh subdivide(const Mesh& mesh) {
    Mesh finer{.name = mesh.name, .vertices = mesh.vertices, .axes = mesh.axes};
    std::map<Edge, int> midpoints;
    const auto midpoint = [&](int a, int b) {
        const auto [entry, added] = midpoints.try_emplace(std::minmax(a, b), finer.vertexCount());
        if (added)
            finer.vertices.emplace_back((mesh.vertices[a] + mesh.vertices[b]) / 2);
        return entry->second;
    };
    for (const auto& [a, b, c] : mesh.triangles) {
        const int ab = midpoint(a, b);
        const int bc = midpoint(b, c);
        const int ca = midpoint(c, a);
        finer.triangles.insert(finer.triangles.end(),
                               {{a, ab, ca}, {b, bc, ab}, {c, ca, bc}, {ab, bc, ca}});
    }
    for (MeshArray array : mesh.arrays) {
        // Labels cannot be averaged: half-way between 1 and 3 is not region 2.
        const bool whole =
            (array.values.array() == array.values.array().round() || array.values.array().isNaN())
                .all();
        array.values.conservativeResize(finer.vertexCount());
        for (const auto& [edge, middle] : midpoints)
            array.values[middle] = whole
                                       ? array.values[middle % 2 == 0 ? edge.first : edge.second]
                                       : (array.values[edge.first] + array.values[edge.second]) / 2;
        finer.arrays.push_back(std::move(array));
    }
    return finer;
}

Mesh ellipsoid(const Vec3& radiiMm, int subdivisions) {
    Mesh mesh{
        "Ellipsoid",
        {{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}},
        {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}, {1, 0, 5}, {2, 1, 5}, {3, 2, 5}, {0, 3, 5}}};
    for (int level = 0; level < subdivisions; ++level) {
        mesh = subdivide(mesh);
        for (Vec3& vertex : mesh.vertices)
            vertex.normalize();
    }
    for (Vec3& vertex : mesh.vertices)
        vertex = vertex.cwiseProduct(radiiMm);
    return mesh;
}

} // namespace atrialab
