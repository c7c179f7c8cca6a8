#pragma once

#include "base/enum_names.h"
#include "study/mesh.h"

namespace atrialab {

struct CleanMesh {
    Mesh mesh;
    std::vector<int> sourceVertices;  ///< Each vertex's number before the clean-up.
    std::vector<std::string> repairs; ///< What was changed, in words.
};

/// Merges coincident vertices, drops unused ones, collapsed or repeated triangles and loose parts
/// with under 2% of the largest's area, and turns all triangles outwards. A sound mesh comes back
/// unchanged.
CleanMesh cleanUp(const Mesh& source);

/// The connected parts, the largest first.
std::vector<Mesh> separateParts(const Mesh& mesh);

/// The sides of the box around the triangles.
Vec3 extentOf(const Mesh& mesh);

enum class LengthUnit { Micrometre, Millimetre, Centimetre, Metre };
inline EnumNames namesOf(LengthUnit /*tag*/) {
    return {"um", "mm", "cm", "m"};
}
inline double millimetresIn(LengthUnit unit) {
    return std::array{1e-3, 1.0, 10.0, 1000.0}[static_cast<std::size_t>(unit)];
}

/// The unit in which the mesh has the size of a heart, or of a piece of its wall.
LengthUnit likelyUnitOf(const Mesh& mesh);

} // namespace atrialab
