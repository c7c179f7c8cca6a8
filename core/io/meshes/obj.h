#pragma once

#include "io/files.h"
#include "study/mesh.h"
#include "study/origin.h"

namespace atrialab {

/// VTK's reader renumbers vertices that have normals or texture coordinates, which would break
/// tables with one column for each vertex.
Mesh readObj(const Path& path);

void writeObj(const Path& path, const Mesh& mesh, Origin origin);

} // namespace atrialab
