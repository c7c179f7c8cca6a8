#pragma once

#include "io/files.h"
#include "study/surface_map.h"

namespace atrialab {

/// The .pts, .elem and .lon files that go with `path`, and `path` itself if it is an .igb file.
std::vector<Path> openCarpOutputsOf(const Path& path);

/// Points in µm, and triangles with the tags of an array such as "elemTag". The simulator demands
/// fibres, and a mesh here has none: each is just some direction within its triangle.
void writeOpenCarpMesh(const Path& path, const Mesh& mesh);

/// A value for each node and frame, in single precision; NaN where nothing was measured.
void writeIgb(const Path& path, const SurfaceMap& map);

} // namespace atrialab
