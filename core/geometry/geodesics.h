#pragma once

#include "geometry/topology.h"

namespace atrialab {

/// Distances along a surface: shortest paths that may cut across two edges at a time, which
/// keeps them within a few percent of the true ones on an even mesh.
class Geodesics {
public:
    explicit Geodesics(const Mesh& mesh);

    /// From the nearest source to each vertex; infinite on parts that hold no source.
    Eigen::VectorXd distancesMm(const std::vector<int>& sources) const;

private:
    std::vector<Vec3> vertices_;
    Adjacency steps_;
};

/// [vertex, axis] coordinates whose straight distances follow those along the surface, by landmark
/// multidimensional scaling (de Silva and Tenenbaum 2004). A covariance of geodesic distance need
/// not be valid; one of these distances is, and it still keeps an appendage apart from the vein
/// that it touches.
Eigen::MatrixXf unfold(const Mesh& mesh);

} // namespace atrialab
