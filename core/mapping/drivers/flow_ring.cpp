#include "mapping/drivers/flow_ring.h"

#include "base/statistics.h"
#include "geometry/measures.h"

namespace atrialab {

FlowRing::FlowRing(const Mesh& mesh, const RingCentre& centre, double fromMm, double untilMm) {
    const Vec3 east = centre.normal.unitOrthogonal();
    const Vec3 north = centre.normal.cross(east);
    for (Index face = 0; face < mesh.triangleCount(); ++face) {
        const Triangle& triangle = mesh.triangles[face];
        const Vec3 distancesMm = centre.distancesMm(triangle);
        if (!(distancesMm.mean() >= fromMm && distancesMm.mean() < untilMm))
            continue;
        const std::array<Vec3, 3> gradients = hatGradients(mesh, triangle);
        const Vec3 slope = gradients[0] * distancesMm[0] + gradients[1] * distancesMm[1] +
                           gradients[2] * distancesMm[2];
        if (!(slope.norm() > 0.3)) // Paths from two sides meet here, so no way is outward.
            continue;
        const Vec3 area = areaVector(mesh, triangle);
        const Vec3 offset = triangleCentre(mesh, triangle) - centre.position;
        members_.push_back({face, area.norm(), slope.normalized().cast<float>(),
                            area.cross(slope).normalized().cast<float>(),
                            std::polar(1.0, std::atan2(offset.dot(north), offset.dot(east)))});
        areaMm2_ += area.norm();
    }
}

// As outward + i turning, a source looks the same all round the ring, and a passing wave turns once
// against the bearing. Both are fitted, or half a ring would take a passing wave for a source.
Flow FlowRing::flowDuring(const std::vector<WavePassages>& passages, Span frames) const {
    constexpr double doubt = 0.25; // Draws the flow of a ring that was little seen towards zero.
    constexpr double doubtOfPassing = 0.02;
    double seen = 0;
    std::complex<double> bearings;
    std::complex<double> even;
    std::complex<double> passing;
    for (const Member& member : members_) {
        const std::span<const Passage> waves = passages[member.triangle].during(frames);
        Eigen::Vector3f sum = Eigen::Vector3f::Zero();
        for (const Passage& wave : waves)
            sum += wave.direction;
        const auto count = static_cast<double>(waves.size());
        const double weight = member.areaMm2 / areaMm2_ / (count + 0.5);
        const std::complex<double> flow(sum.dot(member.outward), sum.dot(member.around));
        seen += weight * count;
        bearings += weight * count * member.bearing;
        even += weight * flow;
        passing += weight * flow * member.bearing;
    }
    const std::complex<double> source =
        (1 + doubt) * ((seen + doubtOfPassing) * even - std::conj(bearings) * passing) /
        ((seen + doubt) * (seen + doubtOfPassing) - std::norm(bearings));
    const double scale = 1 / std::max(1.0, std::abs(source));
    return {scale * source.real(), scale * source.imag(), seen};
}

double FlowRing::cycleMs(const std::vector<WavePassages>& passages) const {
    std::vector<double> cyclesMs;
    cyclesMs.reserve(members_.size());
    for (const Member& member : members_)
        cyclesMs.push_back(passages[member.triangle].cycleMs);
    return median(cyclesMs);
}

} // namespace atrialab
