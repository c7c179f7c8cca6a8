#pragma once

#include "study/arrays.h"

#include <array>
#include <string>

namespace atrialab {

/// Zero-based vertices, counter-clockwise seen from outside the chamber.
using Triangle = std::array<int, 3>;

/// A surface in millimetres.
struct Mesh {
    std::string name;
    std::vector<Vec3> vertices;
    std::vector<Triangle> triangles;

    Index vertexCount() const { return std::ssize(vertices); }
    Index triangleCount() const { return std::ssize(triangles); }
};

} // namespace atrialab
