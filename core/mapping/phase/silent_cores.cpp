#include "mapping/phase/silent_cores.h"

#include "geometry/topology.h"
#include "mapping/phase/preparation.h"

#include <set>

namespace atrialab {
namespace {

constexpr double widestCoreMm = 20;

bool isSmall(const Mesh& mesh, const std::vector<int>& nodes, double scale) {
    return std::ranges::all_of(nodes, [&](int node) {
        return std::ranges::all_of(nodes, [&](int other) {
            return (mesh.vertices[node] - mesh.vertices[other]).norm() <= scale * widestCoreMm;
        });
    });
}

} // namespace

std::vector<std::vector<Lender>> lendersOfSilentCores(const SurfaceMap& map) {
    const Mesh& mesh = map.mesh;
    const Adjacency neighbours = vertexNeighbours(mesh);
    const auto silent = map.phase.array().isNaN().colwise().all().eval();
    std::vector<std::vector<Lender>> lenders(mesh.vertexCount());
    const double scale = lengthScaleOf(mesh);
    std::vector<bool> seen(mesh.vertexCount());
    for (int first = 0; first < mesh.vertexCount(); ++first) {
        if (!silent[first] || seen[first])
            continue;
        seen[first] = true;
        std::vector<int> island{first};
        std::set<int> shore;
        for (std::size_t next = 0; next < island.size(); ++next) {
            for (const int node : neighbours[island[next]]) {
                if (!silent[node]) {
                    shore.insert(node);
                } else if (!seen[node]) {
                    seen[node] = true;
                    island.push_back(node);
                }
            }
        }
        if (!isSmall(mesh, island, scale))
            continue;
        for (const int node : island)
            for (const int lender : shore)
                lenders[node].push_back(
                    {lender,
                     static_cast<float>(
                         1 /
                         (1e-6 + (mesh.vertices[node] - mesh.vertices[lender]).squaredNorm()))});
    }
    return lenders;
}

} // namespace atrialab
