#pragma once

#include "study/mesh.h"

#include <vector>

namespace atrialab {

/// The shortest line along the wall through places on it: a path over edges, pulled tight.
/// Refuses places on separate parts.
std::vector<Vec3> pathAlongWall(const Mesh& wall, const std::vector<Vec3>& places);

double pathLengthMm(const std::vector<Vec3>& path);

/// The vertices on the smaller side of the closed line through three or more corners.
std::vector<int> verticesWithin(const Mesh& wall, std::vector<Vec3> corners);

} // namespace atrialab
