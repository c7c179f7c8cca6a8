#pragma once

#include "io/hdf5/hdf5.h"
#include "study/study.h"

namespace atrialab {

// The first release kept some facts only in a result's provenance, or not at all. These work them
// out once, as a study is read, so that nothing else need look there.

/// The axes of meshes that state none.
PatientAxes impliedAxes(const Hdf5Group& root);

/// Fills in what an imputed map without the group `made_from` was made from.
void inferMaking(SurfaceMap& map, const Hdf5Group& root);

} // namespace atrialab
