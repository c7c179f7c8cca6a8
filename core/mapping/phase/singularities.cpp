#include "mapping/phase/singularities.h"

#include "base/statistics.h"
#include "geometry/measures.h"
#include "mapping/phase/preparation.h"

#include <complex>
#include <set>

namespace atrialab {
namespace {

/// The ring is at least this wide, and always at least one edge beyond the triangle.
constexpr double ringRadiusMm = 4;

/// Random phase runs back and forth along a ring; around a rotor it mostly runs one way.
constexpr double leastSteadiness = 0.6;

/// Electrodes cannot resolve a close pair, and a single misleading one is enough to draw it.
void doubtClosePairs(std::vector<Singularity>& found, double lengthScale) {
    const double resolvedMm = 18 * lengthScale;
    for (Singularity& point : found) {
        double nearestMm = resolvedMm;
        for (const Singularity& other : found)
            if (other.charge != point.charge)
                nearestMm = std::min(nearestMm, (other.position - point.position).norm());
        point.confidence *= std::pow(nearestMm / resolvedMm, 2);
    }
}

} // namespace

SingularityFinder::SingularityFinder(const SurfaceMap& map)
    : map_(map), lengthScale_(lengthScaleOf(map.mesh)), facesAt_(trianglesAtVertices(map.mesh)),
      openings_(openingsOf(map.mesh)), onRim_(map.mesh.vertexCount()),
      lenders_(lendersOfSilentCores(map)) {
    // The outer edge of a sheet is no opening that a wave could circle.
    std::erase_if(openings_, [&](const std::vector<Edge>& rim) {
        Vec3 spanned = Vec3::Zero();
        for (const auto& [from, to] : rim)
            spanned += map.mesh.vertices[from].cross(map.mesh.vertices[to]) / 2;
        return spanned.norm() > 0.6 * surfaceAreaMm2(map.mesh);
    });
    for (const std::vector<Edge>& rim : openings_)
        for (const Edge& edge : rim)
            onRim_[edge.first] = true;
}

double SingularityFinder::phaseAt(Index frame, int node) const {
    if (lenders_[node].empty())
        return map_.phase(frame, node);
    std::complex<float> sum = 0;
    for (const Lender& lender : lenders_[node])
        sum += std::polar(lender.weight, map_.phase(frame, lender.node));
    return std::arg(sum);
}

template <typename Loop>
SingularityFinder::Turning SingularityFinder::turningAround(const Loop& loop, Index frame) const {
    double net = 0;
    double travelled = 0;
    for (const auto& [from, to] : loop) {
        double step = phaseAt(frame, to) - phaseAt(frame, from);
        step += step > pi ? -2 * pi : (step < -pi ? 2 * pi : 0);
        net += step;
        travelled += std::abs(step);
    }
    if (!(std::abs(net) > pi))
        return {};
    // Phase rises with time, so it falls in the direction in which the wave runs.
    return {static_cast<int>(-std::lround(net / (2 * pi))), std::abs(net) / travelled};
}

std::vector<Edge> SingularityFinder::ringAround(const Triangle& triangle, double radiusMm) const {
    const Mesh& mesh = map_.mesh;
    const Vec3 centre = triangleCentre(mesh, triangle);
    std::vector<int> inside(triangle.begin(), triangle.end());
    std::set<int> faces;
    std::vector<Triangle> patch;
    for (std::size_t next = 0; next < inside.size(); ++next) {
        for (const int face : facesAt_[inside[next]]) {
            if (!faces.insert(face).second)
                continue;
            patch.push_back(mesh.triangles[face]);
            for (const int vertex : patch.back())
                if ((mesh.vertices[vertex] - centre).norm() < lengthScale_ * radiusMm &&
                    std::ranges::count(inside, vertex) == 0)
                    inside.push_back(vertex);
        }
    }
    return outlineOf(patch);
}

double SingularityFinder::supportOn(const std::vector<Edge>& loop, Index frame) const {
    std::vector<float> support;
    support.reserve(loop.size());
    for (const Edge& edge : loop)
        support.push_back(map_.supportAt(frame, edge.first));
    return quantile(support, 0.2);
}

/// A core is uncertain by nature, but a ring that winds proves that there is one inside. Any ring
/// around one of a spurious pair must cross the doubtful wall between them, so a ring is only as
/// good as its weakest stretch. A wider ring says less about where the core is.
double SingularityFinder::confidenceIn(const Triangle& triangle, const std::vector<Edge>& inner,
                                       int charge, Index frame) const {
    // This close to a vein, an estimate cannot tell a rotor from a wave that circles the vein.
    if (map_.origin == Origin::Imputed &&
        std::ranges::any_of(inner, [&](const Edge& edge) -> bool { return onRim_[edge.first]; }))
        return 0;
    double best = supportOn(inner, frame);
    for (const double radiusMm : {8.0, 12.0, 16.0}) {
        const double worth = 1 - 0.02 * (radiusMm - ringRadiusMm);
        if (best >= worth)
            break;
        const std::vector<Edge> ring = ringAround(triangle, radiusMm);
        if (turningAround(ring, frame).charge != charge)
            break;
        best = std::max(best, worth * supportOn(ring, frame));
    }
    return best;
}

/// Where the corners' unit phasors interpolate to zero.
Vec3 SingularityFinder::coreWithin(const Triangle& triangle, Index frame) const {
    Vec3 core = Vec3::Zero();
    double total = 0;
    for (int corner = 0; corner < 3; ++corner) {
        const double weight = 1e-9 + std::abs(std::sin(phaseAt(frame, triangle[(corner + 1) % 3]) -
                                                       phaseAt(frame, triangle[(corner + 2) % 3])));
        core += weight * map_.mesh.vertices[triangle[corner]];
        total += weight;
    }
    return core / total;
}

std::vector<Singularity> SingularityFinder::inTissue(Index frame) const {
    std::vector<Singularity> found;
    for (const Triangle& triangle : map_.mesh.triangles) {
        const int charge = turningAround(edgesOf(triangle), frame).charge;
        if (charge == 0)
            continue;
        const std::vector<Edge> ring = ringAround(triangle, ringRadiusMm);
        const Turning around = turningAround(ring, frame);
        if (around.charge != charge || around.steadiness < leastSteadiness)
            continue;
        // Along a line of block, one core can set off several triangles inside the same ring.
        const Vec3 core = coreWithin(triangle, frame);
        const double ringMm = (map_.mesh.vertices[ring.front().first] - core).norm();
        if (std::ranges::none_of(found, [&](const Singularity& other) {
                return other.charge == charge && (other.position - core).norm() < ringMm;
            }))
            found.push_back({frame, core, charge, confidenceIn(triangle, ring, charge, frame)});
    }
    if (map_.origin == Origin::Imputed)
        doubtClosePairs(found, lengthScale_);
    return found;
}

std::vector<Singularity> SingularityFinder::aroundOpenings(Index frame) const {
    std::vector<Singularity> found;
    for (const std::vector<Edge>& rim : openings_) {
        const Turning around = turningAround(rim, frame);
        if (around.charge != 0 && around.steadiness >= leastSteadiness)
            found.push_back({frame, centreOf(map_.mesh, rim), around.charge > 0 ? 1 : -1,
                             supportOn(rim, frame)});
    }
    return found;
}

} // namespace atrialab
