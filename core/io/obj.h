#pragma once

#include "io/files.h"
#include "study/mesh.h"

namespace atrialab {

/// VTK's reader renumbers vertices that have normals or texture coordinates, which would break
/// tables with one column for each vertex.
Mesh readObj(const Path& path);

} // namespace atrialab
