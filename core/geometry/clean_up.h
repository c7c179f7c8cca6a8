#pragma once

#include "study/mesh.h"

namespace atrialab {

struct CleanMesh {
    Mesh mesh;
    std::vector<int> sourceVertices;  ///< Each vertex's number before the clean-up.
    std::vector<std::string> repairs; ///< What was changed, in words.
};

/// Merges coincident vertices, drops unused ones and collapsed or repeated triangles, and turns all
/// triangles outwards. A sound mesh comes back unchanged.
CleanMesh cleanUp(const Mesh& source);

} // namespace atrialab
