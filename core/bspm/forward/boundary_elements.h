#pragma once

#include "study/mesh.h"

namespace atrialab {

/// [vertex, multipole]: the potential on the closed, insulated surface of a uniform conductor, for
/// each multipole in the frame `heart`. The potentials' mean is zero.
Frames surfaceTransfer(const Mesh& surface, const Eigen::Isometry3d& heart);

} // namespace atrialab
