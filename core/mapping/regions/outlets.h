#pragma once

#include "study/mesh.h"

#include <vector>

namespace atrialab {

/// Where something leaves a chamber's body: an opening, or a sleeve with a closed tip.
struct Outlet {
    std::vector<int> end;          ///< The opening's rim, or the tip.
    double widthMm = 0;            ///< Of an opening; zero for a tip.
    double lengthMm = 0;           ///< Along the wall, from the body to its end.
    Vec3 direction = Vec3::Zero(); ///< From the body's centre to its root.
};

struct ChamberShape {
    Vec3 centre;
    Eigen::VectorXd beyondBodyMm; ///< For each vertex, along the wall; zero on the body.
    std::vector<Outlet> outlets;  ///< Openings, widest first, and then tips, longest first.
};

/// The body is what a ball that is too large for a vein can reach from inside.
ChamberShape findOutlets(const Mesh& wall);

} // namespace atrialab
