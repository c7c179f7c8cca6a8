#pragma once

#include "study/mesh.h"

namespace atrialab {

/// The same surface with `nodeCount` evenly spread vertices, by isotropic remeshing (Botsch and
/// Kobbelt 2004). Openings stay open; a surface with many of them may need more vertices.
Mesh remesh(const Mesh& mesh, Index nodeCount);

/// As `remesh`, but a mesh with no more vertices than that is used as it is.
Mesh coarsen(const Mesh& mesh, Index nodeCount);

/// Moves the nearest vertex onto each point of the surface, unless that crushes a triangle.
void pinVertices(Mesh& mesh, const std::vector<Vec3>& points);

/// How many evenly spread vertices give edges of this length.
Index nodeCountForEdge(const Mesh& mesh, double edgeMm);

} // namespace atrialab
