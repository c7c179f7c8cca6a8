#include "geometry/clean_up.h"

#include "geometry/measures.h"
#include "geometry/topology.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <set>

namespace atrialab {
namespace {

/// For each vertex, the first that lies within a millionth of the mesh's size of it.
std::vector<int> weldedVertices(const Mesh& mesh) {
    const double tolerance = 1e-6 * extentOf(mesh).maxCoeff();
    // Along a direction that no grid follows, few vertices come as close as that.
    const Vec3 direction = Vec3(1, std::numbers::sqrt2, std::numbers::pi).normalized();
    std::multimap<double, int> kept;
    std::vector<int> welded;
    for (const Vec3& vertex : mesh.vertices) {
        const double place = vertex.dot(direction);
        const auto end = kept.upper_bound(place + tolerance);
        const auto twin =
            std::find_if(kept.lower_bound(place - tolerance), end, [&](const auto& entry) {
                return (mesh.vertices[entry.second] - vertex).norm() <= tolerance;
            });
        welded.push_back((twin != end ? twin : kept.emplace(place, welded.size()))->second);
    }
    return welded;
}

std::vector<Triangle> weldedTriangles(const Mesh& mesh) {
    const std::vector<int> welded = weldedVertices(mesh);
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

/// The corner that lies on the opposite edge, if the triangle is that flat.
std::optional<int> cornerOnEdge(const Mesh& mesh, const Triangle& triangle) {
    for (int corner = 0; corner < 3; ++corner) {
        const Vec3 one =
            mesh.vertices[triangle[(corner + 1) % 3]] - mesh.vertices[triangle[corner]];
        const Vec3 other =
            mesh.vertices[triangle[(corner + 2) % 3]] - mesh.vertices[triangle[corner]];
        if (one.dot(other) < 0 && one.cross(other).norm() <= 1e-6 * (one - other).squaredNorm())
            return corner;
    }
    return std::nullopt;
}

/// Removes triangles without area. Where that would open a slit, the neighbour is cut in two to
/// close it. Returns how many there were.
Index removeSlivers(Mesh& mesh) {
    Adjacency facesAt = trianglesAtVertices(mesh);
    std::vector<bool> gone(mesh.triangles.size());
    const auto othersAlong = [&](int face, int from, int to) {
        std::vector<int> others;
        for (const int other : facesAt[from])
            if (const Triangle& corners = mesh.triangles[other];
                other != face && !gone[other] &&
                std::ranges::count(corners, from) + std::ranges::count(corners, to) == 2)
                others.push_back(other);
        return others;
    };
    Index slivers = 0;
    for (int face = 0; face < mesh.triangleCount(); ++face) {
        Triangle& sliver = mesh.triangles[face];
        const auto corner = cornerOnEdge(mesh, sliver);
        if (!corner)
            continue;
        ++slivers;
        const int middle = sliver[*corner];
        const int from = sliver[(*corner + 1) % 3];
        const int to = sliver[(*corner + 2) % 3];
        const std::vector<int> across = othersAlong(face, from, to);
        gone[face] = across.size() != 1 || othersAlong(face, middle, from).empty() ||
                     std::ranges::count(mesh.triangles[across[0]], middle) > 0;
        if (gone[face])
            continue;
        sliver = mesh.triangles[across[0]];
        std::ranges::replace(sliver, from, middle);
        std::ranges::replace(mesh.triangles[across[0]], to, middle);
        facesAt[middle].push_back(across[0]);
        for (const int vertex : sliver)
            if (vertex != middle && vertex != to)
                facesAt[vertex].push_back(face);
    }
    std::erase_if(mesh.triangles, [&, face = 0](const Triangle& /*triangle*/) mutable -> bool {
        return gone[face++];
    });
    return slivers;
}

/// The triangles of each connected part, the part with most area first.
std::vector<std::pair<double, std::vector<Triangle>>> connectedParts(const Mesh& mesh) {
    std::vector<int> leader(mesh.vertices.size());
    std::iota(leader.begin(), leader.end(), 0);
    const auto leaderOf = [&](int vertex) {
        while (leader[vertex] != vertex)
            vertex = leader[vertex] = leader[leader[vertex]];
        return vertex;
    };
    for (const Triangle& triangle : mesh.triangles)
        for (const int vertex : triangle)
            leader[leaderOf(vertex)] = leaderOf(triangle[0]);
    std::map<int, std::size_t> places;
    std::vector<std::pair<double, std::vector<Triangle>>> parts;
    for (const Triangle& triangle : mesh.triangles) {
        const std::size_t place =
            places.try_emplace(leaderOf(triangle[0]), places.size()).first->second;
        parts.resize(places.size());
        parts[place].first += areaVector(mesh, triangle).norm();
        parts[place].second.push_back(triangle);
    }
    std::ranges::stable_sort(parts, std::greater(), [](const auto& part) { return part.first; });
    return parts;
}

/// Returns how many specks there were.
Index removeSpecks(Mesh& mesh) {
    constexpr double speckShare = 0.02;
    const auto parts = connectedParts(mesh);
    std::set<Triangle> loose;
    Index specks = 0;
    for (const auto& [area, triangles] : parts) {
        if (area < speckShare * parts.front().first) {
            loose.insert(triangles.begin(), triangles.end());
            ++specks;
        }
    }
    std::erase_if(mesh.triangles,
                  [&](const Triangle& triangle) { return loose.contains(triangle); });
    return specks;
}

/// `triangles` of the source, with only the vertices that they use.
CleanMesh compacted(const Mesh& source, std::vector<Triangle> triangles) {
    CleanMesh clean{
        .mesh = {.name = source.name, .triangles = std::move(triangles), .axes = source.axes}};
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

    return clean;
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
    Mesh welded{source.name, source.vertices, weldedTriangles(source), source.axes};
    const Index repeated = source.triangleCount() - welded.triangleCount();
    const Index slivers = removeSlivers(welded);
    const Index specks = removeSpecks(welded);
    CleanMesh clean = compacted(welded, welded.triangles);
    const auto report = [&](Index count, const char* repair) {
        if (count > 0)
            clean.repairs.push_back(fmt::format("Mesh '{}': {} {}.", source.name, count, repair));
    };
    report(source.vertexCount() - clean.mesh.vertexCount(),
           "repeated or unused vertices were removed");
    report(repeated + slivers, "repeated or collapsed triangles were removed");
    report(specks, "small separate parts were removed");
    report(orientOutwards(clean.mesh), "triangles were turned to face outwards");
    return clean;
}

std::vector<Mesh> separateParts(const Mesh& mesh) {
    std::vector<Mesh> parts;
    for (auto& [area, triangles] : connectedParts(mesh)) {
        CleanMesh part = compacted(mesh, std::move(triangles));
        part.mesh.arrays = mesh.arrays;
        for (MeshArray& array : part.mesh.arrays)
            array.values = array.values(part.sourceVertices).eval();
        parts.push_back(std::move(part.mesh));
    }
    return parts;
}

Vec3 extentOf(const Mesh& mesh) {
    Eigen::AlignedBox3d box;
    for (const Triangle& triangle : mesh.triangles)
        for (const int vertex : triangle)
            box.extend(mesh.vertices[vertex]);
    return box.isEmpty() ? Vec3::Zero() : Vec3(box.sizes());
}

LengthUnit likelyUnitOf(const Mesh& mesh) {
    const Vec3 extent = extentOf(mesh);
    if (extent.maxCoeff() > 2000)
        return LengthUnit::Micrometre;
    if (extent.maxCoeff() < 0.5)
        return LengthUnit::Metre;
    // A sheet or slab of tissue may well be a centimetre wide, and a chamber is not.
    const bool flat = extent.minCoeff() < 0.25 * extent.maxCoeff();
    return extent.maxCoeff() < 18 && !flat ? LengthUnit::Centimetre : LengthUnit::Millimetre;
}

} // namespace atrialab
