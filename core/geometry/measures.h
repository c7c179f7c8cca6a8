#pragma once

#include "study/mesh.h"

namespace atrialab {

/// Points outwards; its length is the triangle's area.
Vec3 areaVector(const Mesh& mesh, const Triangle& triangle);
Vec3 triangleCentre(const Mesh& mesh, const Triangle& triangle);

/// The gradient of each corner's linear hat function, per mm.
std::array<Vec3, 3> hatGradients(const Mesh& mesh, const Triangle& triangle);

double surfaceAreaMm2(const Mesh& mesh);
Vec3 surfaceCentre(const Mesh& mesh);
double meanEdgeMm(const Mesh& mesh);

/// A third of the area of each vertex's triangles.
Eigen::VectorXd vertexAreasMm2(const Mesh& mesh);
std::vector<Vec3> vertexNormals(const Mesh& mesh);

Index nearestVertex(const Mesh& mesh, const Vec3& point);

} // namespace atrialab
