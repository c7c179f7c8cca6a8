#pragma once

#include "study/regions.h"

namespace atrialab {

/// Adds the vertices to the region of that name, which is made if need be. What is added to an
/// anatomical region leaves the other anatomical ones.
void addToRegion(Regions& regions, const std::string& name, const std::vector<int>& vertices);

/// In place of the anatomical regions; drawn ones stay, unless they have one of the new names.
void replaceAnatomy(Regions& regions, const Regions& anatomy);

/// A name that is taken is swapped, as when two veins were mistaken for each other.
void renameRegion(Regions& regions, const std::string& name, const std::string& newName);

void removeRegion(Regions& regions, const std::string& name);

/// Whether the array holds a few whole numbers, as labels do.
bool holdsLabels(const MeshArray& array);

/// A region for each of the labels in one of the wall's arrays, such as "tag 3".
Regions regionsOfArray(const MeshArray& array);

} // namespace atrialab
