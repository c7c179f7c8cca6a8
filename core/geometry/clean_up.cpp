#include "geometry/clean_up.h"

#include "geometry/measures.h"
#include "geometry/topology.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace atrialab {
namespace {

std::vector<Triangle> weldedTriangles(const Mesh& mesh) {
    std::map<std::array<double, 3>, int> firstAt;
    std::vector<int> welded;
    for (const Vec3& vertex : mesh.vertices) {
        const auto entry = firstAt.try_emplace({vertex.x(), vertex.y(), vertex.z()}, welded.size());
        welded.push_back(entry.first->second);
    }
    std::set<Triangle> seen;
    std::vector<Triangle> triangles;
    for (const auto& [a, b, c] : mesh.triangles) {
        const Triangle triangle{welded[a], welded[b], welded[c]};
        Triangle sorted = triangle;
        std::ranges::sort(sorted);
        if (sorted[0] != sorted[1] && sorted[1] != sorted[2] && seen.insert(sorted).second)
            triangles.push_back(triangle);
    }
    return triangles;
}

void turnOver(Triangle& triangle) {
    std::swap(triangle[1], triangle[2]);
}

/// Turns the triangles connected to `seed` the way it faces, and returns them.
std::vector<int> orientPart(Mesh& mesh, const Adjacency& facesAt, int seed,
                            std::vector<bool>& reached) {
    std::vector<int> part{seed};
    reached[seed] = true;
    for (std::size_t next = 0; next < part.size(); ++next) {
        for (const Edge& edge : edgesOf(mesh.triangles[part[next]])) {
            for (const int face : facesAt[edge.first]) {
                Triangle& neighbour = mesh.triangles[face];
                if (reached[face] || std::ranges::count(neighbour, edge.second) == 0)
                    continue;
                if (std::ranges::count(edgesOf(neighbour), edge) > 0)
                    turnOver(neighbour);
                reached[face] = true;
                part.push_back(face);
            }
        }
    }
    return part;
}

/// A chamber faces outwards if it encloses a positive volume. A sheet has no inside, so there most
/// of the given triangles decide.
bool facesInwards(const Mesh& mesh, const std::vector<int>& part,
                  const std::vector<Triangle>& given) {
    Vec3 centre = Vec3::Zero();
    for (const int face : part)
        centre += triangleCentre(mesh, mesh.triangles[face]) / static_cast<double>(part.size());
    double volume = 0;
    double area = 0;
    std::size_t turned = 0;
    for (const int face : part) {
        const Vec3 normal = areaVector(mesh, mesh.triangles[face]);
        volume += normal.dot(triangleCentre(mesh, mesh.triangles[face]) - centre) / 3;
        area += normal.norm();
        turned += mesh.triangles[face] != given[face] ? 1 : 0;
    }
    const bool sheet = std::abs(volume) < 0.01 * std::pow(area, 1.5); // A sphere has 0.094.
    return sheet ? 2 * turned > part.size() : volume < 0;
}

/// Returns how many triangles were turned.
Index orientOutwards(Mesh& mesh) {
    const std::vector<Triangle> given = mesh.triangles;
    const Adjacency facesAt = trianglesAtVertices(mesh);
    std::vector<bool> reached(given.size());
    Index turned = 0;
    for (int seed = 0; seed < mesh.triangleCount(); ++seed) {
        if (reached[seed])
            continue;
        const std::vector<int> part = orientPart(mesh, facesAt, seed, reached);
        const bool inwards = facesInwards(mesh, part, given);
        for (const int face : part) {
            if (inwards)
                turnOver(mesh.triangles[face]);
            turned += mesh.triangles[face] != given[face] ? 1 : 0;
        }
    }
    return turned;
}

} // namespace

CleanMesh cleanUp(const Mesh& source) {
    CleanMesh clean{.mesh = {.name = source.name, .triangles = weldedTriangles(source)}};
    Mesh& mesh = clean.mesh;

    std::vector<int> renumbered(source.vertices.size(), -1);
    for (const Triangle& triangle : mesh.triangles)
        for (const int vertex : triangle)
            renumbered[vertex] = 0;
    for (int vertex = 0; vertex < source.vertexCount(); ++vertex) {
        if (renumbered[vertex] < 0)
            continue;
        renumbered[vertex] = static_cast<int>(mesh.vertexCount());
        mesh.vertices.push_back(source.vertices[vertex]);
        clean.sourceVertices.push_back(vertex);
    }
    for (Triangle& triangle : mesh.triangles)
        for (int& vertex : triangle)
            vertex = renumbered[vertex];

    const auto report = [&](Index count, const char* repair) {
        if (count > 0)
            clean.repairs.push_back(fmt::format("Mesh '{}': {} {}.", mesh.name, count, repair));
    };
    report(source.vertexCount() - mesh.vertexCount(), "repeated or unused vertices were removed");
    report(source.triangleCount() - mesh.triangleCount(),
           "repeated or collapsed triangles were removed");
    report(orientOutwards(mesh), "triangles were turned to face outwards");
    return clean;
}

} // namespace atrialab
