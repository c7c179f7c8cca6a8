#pragma once

#include "io/files.h"
#include "study/study.h"

#include <optional>

namespace atrialab {

/// "obj", "vtk", "vtp", "vtu", "stl" or "ply", by content.
std::optional<std::string> meshFormatOf(const Path& path);

/// The surface as the file has it, with its vertices in their order, and any maps that we exported
/// on it. Its name is tagged if the file says that it is not measured.
Study readMeshFile(const Path& path);
Mesh readMesh(const Path& path);

/// Refuses a mesh without triangles, or with a corner or a coordinate that does not exist.
void checkMesh(const Mesh& mesh);

} // namespace atrialab
