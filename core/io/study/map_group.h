#pragma once

#include "io/hdf5/hdf5.h"
#include "study/surface_map.h"

namespace atrialab {

void writeMapGroup(const Hdf5Group& group, const SurfaceMap& map);
SurfaceMap readMapGroup(const Hdf5Group& group, const std::string& name);

/// Only the phase and the tracks.
void writePhase(const Hdf5Group& group, const SurfaceMap& map);

} // namespace atrialab
