#include "simulate/electrograms.h"

#include "geometry/measures.h"
#include "simulate/smooth_field.h"

#include <cblas.h>

namespace atrialab {
namespace {

Eigen::VectorXf inverseDistances(const Eigen::ArrayX3f& vertices, const Vec3& electrode,
                                 double standOffMm) {
    const Eigen::Array3f at = electrode.cast<float>();
    return ((vertices.col(0) - at[0]).square() + (vertices.col(1) - at[1]).square() +
            (vertices.col(2) - at[2]).square() + standOffMm * standOffMm)
        .rsqrt();
}

} // namespace

LeadField::LeadField(const Mesh& mesh, const Stiffness& sources, const std::vector<Site>& sites,
                     SignalType type, double standOffMm)
    : weights_(RowMatrix<float>::Zero(std::ssize(sites), mesh.vertexCount())) {
    // The conductivities are folded into one gain that gives deflections of a few millivolts.
    const float gainMv = -4 / sources.diagonal().mean();
    Eigen::ArrayX3f vertices(mesh.vertexCount(), 3);
    for (Index vertex = 0; vertex < mesh.vertexCount(); ++vertex)
        vertices.row(vertex) = mesh.vertices[vertex].cast<float>();
    for (Index row = 0; row < weights_.rows(); ++row) {
        const Site& site = sites[row];
        if (type == SignalType::Potential) {
            offsetMv_ = toMillivolts(0);
            weights_(row, nearestVertex(mesh, site.position)) =
                (toMillivolts(1) - offsetMv_) *
                static_cast<float>(std::exp(-site.liftMm / standOffMm));
            continue;
        }
        const Eigen::VectorXf closeness =
            type == SignalType::Unipolar
                ? inverseDistances(vertices, site.position, standOffMm)
                : inverseDistances(vertices, site.position + site.poleOffset, standOffMm) -
                      inverseDistances(vertices, site.position - site.poleOffset, standOffMm);
        weights_.row(row) = gainMv * (sources * closeness);
    }
}

Frames LeadField::record(const Frames& potentials) const {
    const auto samples = static_cast<int>(potentials.rows());
    const auto sites = static_cast<int>(weights_.rows());
    const auto vertices = static_cast<int>(weights_.cols());
    Frames recorded = Frames::Constant(samples, sites, offsetMv_);
    // OpenBLAS picks its vector instructions at run time, which Eigen cannot.
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasTrans, samples, sites, vertices, 1,
                potentials.data(), vertices, weights_.data(), vertices, 1, recorded.data(), sites);
    return recorded;
}

Stiffness drawSources(const Mesh& mesh, std::vector<Conduction> conduction, Random& random,
                      const Pickup& pickup) {
    const SmoothField thickness(35, random);
    const SmoothField bundles(3.5, random);
    const double roughness = pickup.roughness * random.uniform(0.4, 0.9);
    for (Index face = 0; face < mesh.triangleCount(); ++face) {
        const Vec3 centre = triangleCentre(mesh, mesh.triangles[face]);
        const double strength = std::exp(0.4 * thickness(centre) + roughness * bundles(centre));
        conduction[face].along *= strength;
        conduction[face].across *= strength;
    }
    return assembleStiffness(mesh, conduction);
}

} // namespace atrialab
