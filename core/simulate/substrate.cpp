#include "simulate/substrate.h"

#include "geometry/geodesics.h"
#include "geometry/measures.h"
#include "simulate/anatomy.h"

namespace atrialab {

Substrate drawSubstrate(const Mesh& mesh, double diffusivity, double gradients, bool fibrotic,
                        Random& random) {
    const std::vector<Vec3> fibres = generateFibres(mesh, random);
    const double anisotropy = random.uniform(1, 1.7); // Of velocity.
    const double speedSpread = gradients * random.uniform(0, 0.25);
    const double refractorySpread = gradients * random.uniform(0, fibrotic ? 0.25 : 0.15);
    const double fibrosisThreshold = random.uniform(0.3, 1);
    const SmoothField speed(60, random);
    const SmoothField refractory(random.uniform(40, 100), random);
    const SmoothField patches(30, random);
    const SmoothField strands(4, random);

    Substrate substrate;
    for (Index face = 0; face < mesh.triangleCount(); ++face) {
        const Vec3 centre = triangleCentre(mesh, mesh.triangles[face]);
        double local = diffusivity * std::exp(speedSpread * speed(centre));
        if (fibrotic && patches(centre) > fibrosisThreshold)
            local *= strands(centre) > 0.3 ? 0.01 : 0.6;
        substrate.conduction.push_back({fibres[face], local * anisotropy, local / anisotropy});
    }
    substrate.refractoriness = (refractorySpread * atVertices(refractory, mesh)).array().exp();
    return substrate;
}

void addScar(Substrate& substrate, const Mesh& mesh, const Eigen::VectorXd& distancesMm,
             double radiusMm) {
    for (Index face = 0; face < mesh.triangleCount(); ++face)
        if (distancesMm(mesh.triangles[face]).maxCoeff() < radiusMm)
            substrate.conduction[face].along = substrate.conduction[face].across = 0;
}

void addPatches(Substrate& substrate, const Mesh& mesh, bool mayScar, Random& random) {
    if (random.chance(0.5)) {
        const SmoothField patches(random.logUniform(12, 50), random);
        const double depth = random.uniform(0.15, 0.55);
        for (Index face = 0; face < mesh.triangleCount(); ++face) {
            const double factor =
                std::exp(depth * std::tanh(patches(triangleCentre(mesh, mesh.triangles[face]))));
            substrate.conduction[face].along *= factor;
            substrate.conduction[face].across *= factor;
        }
    }
    if (mayScar && random.chance(0.3)) {
        const auto centre = static_cast<int>(random.below(mesh.vertexCount()));
        addScar(substrate, mesh, Geodesics(mesh).distancesMm({centre}), random.uniform(5, 14));
    }
}

Eigen::VectorXf atVertices(const SmoothField& field, const Mesh& mesh) {
    return Eigen::VectorXf::NullaryExpr(mesh.vertexCount(), [&](Index vertex) {
        return static_cast<float>(field(mesh.vertices[vertex]));
    });
}

} // namespace atrialab
