#pragma once

#include "study/driver.h"
#include "study/mesh.h"

namespace atrialab {

/// "posterior wall", "widest opening" and so on, from the mesh's openings and patient axes alone.
std::string regionOf(const Driver& driver, const Mesh& mesh);

} // namespace atrialab
