#pragma once

#include "geometry/projection.h"
#include "mapping/methods/kriging.h"

namespace atrialab {

/// A place on the wall, with what FibMap needs to know of the anatomy there.
struct WallPoint {
    using Unfolded = Eigen::Matrix<float, 8, 1>;

    Eigen::Vector3f position;
    Eigen::Vector3f normal;
    Unfolded unfolded;   ///< Straight distances between these follow the wall.
    float fromRimMm = 0; ///< To the nearest vein or valve.
};

/// For each node of the graph.
std::vector<WallPoint> wallPointsOf(const Mesh& graph, const NodeSpace& space);

/// The point at a place between those nodes.
WallPoint wallPointAt(const std::vector<WallPoint>& nodes, const SurfacePoint& place);

} // namespace atrialab
