#pragma once

#include "io/files.h"
#include "study/study.h"

namespace atrialab {

/// The surface of a "vtk", "vtp", "vtu", "ply" or "stl" file, and the maps that `writeVtp` put
/// there.
Study readWithVtk(const std::string& format, const Path& path);

/// Each map must lie on the mesh's own vertices. It becomes a point array of its name with a
/// component for each frame, and field data states its origin, unit and timeline.
void writeVtp(const Path& path, const Mesh& mesh, Origin origin,
              const std::vector<const SurfaceMap*>& maps);

} // namespace atrialab
