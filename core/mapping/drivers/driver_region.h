#pragma once

#include "study/driver.h"
#include "study/mesh.h"
#include "study/regions.h"

namespace atrialab {

/// The name of the region that it lies in, an anatomical one first. Outside all of them "posterior
/// wall", "widest opening" and so on, from the mesh's openings and patient axes alone.
std::string regionOf(const Driver& driver, const Mesh& mesh, const Regions& regions);

} // namespace atrialab
