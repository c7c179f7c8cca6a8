#include "simulate/driver_site.h"

#include "base/statistics.h"
#include "geometry/geodesics.h"

#include <complex>

namespace atrialab {
namespace {

int drawOpenVertex(const Mesh& mesh, const Geodesics& geodesics, Random& random) {
    std::vector<int> rims;
    for (const Edge& edge : outlineOf(mesh.triangles))
        rims.push_back(edge.first);
    const Eigen::VectorXd fromRimsMm = geodesics.distancesMm(rims).cwiseMin(1e3);
    const double clearMm = std::min(20.0, quantile(fromRimsMm, 0.7));
    const std::vector<int> order = random.permutation(mesh.vertexCount());
    return *std::ranges::find_if(order, [&](int vertex) { return fromRimsMm[vertex] >= clearMm; });
}

} // namespace

DriverSite::DriverSite(const Mesh& mesh, DriverKind kind, double contrast, Random& random) {
    const Geodesics geodesics(mesh);
    const int centre = drawOpenVertex(mesh, geodesics, random);
    driver_ = {kind, mesh.vertices[centre], random.uniform(3, 4.5)};
    distancesMm_ = geodesics.distancesMm({centre});
    const double patchMm = random.uniform(17, 30);
    outside_ = (0.5 + 0.5 * ((distancesMm_.array() - patchMm) / 7).tanh()).cast<float>();
    const Eigen::ArrayXf uneven = atVertices(SmoothField(random.uniform(30, 55), random), mesh);
    const double spread = random.uniform(0.1, 0.25);
    refractoriness_ = 0.85 * (outside_.array() * (std::log(contrast) + spread * uneven)).exp();
}

void DriverSite::shape(Substrate& substrate, const Mesh& mesh) const {
    substrate.refractoriness.array() *= refractoriness_.array();
    if (driver_.kind == DriverKind::Rotor)
        addScar(substrate, mesh, distancesMm_, driver_.radiusMm);
}

std::vector<int> DriverSite::verticesWithin(double nearMm, double farMm) const {
    std::vector<int> vertices;
    for (int vertex = 0; vertex < distancesMm_.size(); ++vertex)
        if (nearMm <= distancesMm_[vertex] && distancesMm_[vertex] < farMm)
            vertices.push_back(vertex);
    return vertices;
}

std::optional<Driver> DriverSite::confirmedBy(const ActivationWatch& watch) const {
    const std::vector<int> ring = verticesWithin(driver_.radiusMm + 2, driver_.radiusMm + 4);
    const Eigen::ArrayXd cyclesMs = Eigen::ArrayXd::NullaryExpr(
        std::ssize(ring), [&](Index rank) { return watch.cycleMs(ring[rank]); });
    Driver driver = driver_;
    driver.cycleMs = median(cyclesMs);
    if (10 * ((cyclesMs / driver.cycleMs - 1).abs() < 0.05).count() < 9 * cyclesMs.size())
        return std::nullopt;
    // Around a rotor the ring fires at all times of the cycle, and around a focus at once.
    std::complex<double> sum;
    for (const int vertex : ring)
        if (const std::vector<double>& times = watch.timesMs()[vertex]; !times.empty())
            sum += std::polar(1.0, 2 * pi * times.back() / driver.cycleMs);
    const double together = std::abs(sum) / static_cast<double>(ring.size());
    const bool fits = driver.kind == DriverKind::Rotor ? together < 0.3 : together > 0.85;
    return fits ? std::optional(driver) : std::nullopt;
}

double DriverSite::outerCycleMs(const ActivationWatch& watch) const {
    std::vector<double> cyclesMs;
    for (Index vertex = 0; vertex < outside_.size(); ++vertex)
        if (outside_[vertex] > 0.5F)
            cyclesMs.push_back(watch.cycleMs(vertex));
    const auto silent = std::ranges::count_if(cyclesMs, [](double ms) { return std::isnan(ms); });
    return 5 * silent < std::ssize(cyclesMs) ? median(cyclesMs) : notMeasured;
}

} // namespace atrialab
