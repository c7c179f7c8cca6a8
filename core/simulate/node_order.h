#pragma once

#include "study/mesh.h"

namespace atrialab {

/// The same mesh, numbered in a spiral outwards from its first vertex. A run of vertices then has
/// its neighbours in three runs, which the time step reads without gathering.
Mesh inSpiralOrder(Mesh mesh);

} // namespace atrialab
