#pragma once

#include "study/mesh.h"

namespace atrialab {

using Adjacency = std::vector<std::vector<int>>;

/// From its first vertex to its second.
using Edge = std::pair<int, int>;

std::array<Edge, 3> edgesOf(const Triangle& triangle);

Adjacency vertexNeighbours(const Mesh& mesh);
Adjacency trianglesAtVertices(const Mesh& mesh);

/// The edges around a patch of triangles, each with the patch on its left.
std::vector<Edge> outlineOf(const std::vector<Triangle>& patch);

/// The rim of each opening, counter-clockwise around the opening seen from outside.
std::vector<std::vector<Edge>> openingsOf(const Mesh& mesh);

Vec3 centreOf(const Mesh& mesh, const std::vector<Edge>& loop);

} // namespace atrialab
