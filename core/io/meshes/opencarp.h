#pragma once

#include "io/files.h"
#include "study/study.h"

#include <optional>

namespace atrialab {

/// The .pts file that `path` is, or that its .elem or .lon file or its bare name stands for.
std::optional<Path> openCarpPointsOf(const Path& path);

/// The surface of the .pts file's mesh, in the file's unit and with all its points in their order.
Mesh readOpenCarpMesh(const Path& points);

bool looksLikeIgb(std::string_view start);

/// A synthetic recording with a channel for each node, and the mesh that has as many if one lies in
/// the file's folder or the one above.
Study readIgb(const Path& path);

/// Adds the one mesh in that file's folder, or in the folder above, that has a node for each
/// channel.
void addMeshBeside(Study& study, const Path& igb);

} // namespace atrialab
