#pragma once

#include "study/mesh.h"

namespace atrialab {

/// Each triangle cut into four at its edges' midpoints.
Mesh subdivide(const Mesh& mesh);

/// A closed surface around the origin, with 4^(subdivisions + 1) + 2 vertices.
Mesh ellipsoid(const Vec3& radiiMm, int subdivisions);

} // namespace atrialab
