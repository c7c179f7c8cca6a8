#pragma once

#include "simulate/smooth_field.h"
#include "simulate/tissue.h"

namespace atrialab {

/// How a patient's wall conducts and recovers, from place to place.
struct Substrate {
    std::vector<Conduction> conduction; ///< For each triangle.
    Eigen::VectorXf refractoriness;     ///< For each vertex.
};

/// Fibres, smooth gradients of conduction and refractoriness, and if `fibrotic`, patches of
/// slow tissue with strands that barely conduct. `gradients` scales them; 1 is usual.
Substrate drawSubstrate(const Mesh& mesh, double diffusivity, double gradients, bool fibrotic,
                        Random& random);

/// No current crosses the triangles whose corners all lie within `radiusMm`.
void addScar(Substrate& substrate, const Mesh& mesh, const Eigen::VectorXd& distancesMm,
             double radiusMm);

/// At times adds patches of slow conduction, and if `mayScar`, a scar of up to 28 mm.
void addPatches(Substrate& substrate, const Mesh& mesh, bool mayScar, Random& random);

/// The field's value at each vertex.
Eigen::VectorXf atVertices(const SmoothField& field, const Mesh& mesh);

} // namespace atrialab
