#pragma once

#include "io/hdf5/hdf5.h"
#include "study/surface_map.h"

namespace atrialab {

void writeMapGroup(const Hdf5Group& group, const SurfaceMap& map);
/// As the newest, or in place of the one of its name.
void addMap(const Hdf5Group& root, const SurfaceMap& map);

/// With what the first release left unsaid.
SurfaceMap readMap(const Hdf5Group& root, const std::string& name);

/// Oldest first.
std::vector<std::string> mapNames(const Hdf5Group& root);

/// Refuses a name that cannot be a group's.
void checkMapName(const std::string& name);

/// Adds what a map was made from, to one that lacks it.
void writeMaking(const Hdf5Group& owner, const SurfaceMap& map);

SurfaceMap readMapGroup(const Hdf5Group& group, const std::string& name);

/// Only the phase and the tracks.
void writePhase(const Hdf5Group& group, const SurfaceMap& map);

} // namespace atrialab
