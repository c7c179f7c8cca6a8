#pragma once

#include "study/arrays.h"

#include <array>
#include <string>

namespace atrialab {

/// Zero-based vertices, counter-clockwise seen from outside the chamber.
using Triangle = std::array<int, 3>;

/// The patient's directions, in the study's coordinates.
struct PatientAxes {
    Vec3 left = Vec3::UnitX();
    Vec3 back = Vec3::UnitY();
    Vec3 head = Vec3::UnitZ();

    bool operator==(const PatientAxes&) const = default;
};

/// A quantity that came with a mesh, such as a region's number or a scan's intensity.
struct MeshArray {
    std::string name;
    std::string unit;
    Eigen::VectorXf values; ///< For each vertex; NaN where there is none.
};

/// A surface in millimetres.
struct Mesh {
    std::string name;
    std::vector<Vec3> vertices;
    std::vector<Triangle> triangles;
    PatientAxes axes;
    std::vector<MeshArray> arrays;

    Index vertexCount() const { return std::ssize(vertices); }
    Index triangleCount() const { return std::ssize(triangles); }
};

} // namespace atrialab
