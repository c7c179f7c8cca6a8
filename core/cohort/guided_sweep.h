#pragma once

#include "mapping/drivers/stays.h"

namespace atrialab {

/// How many stops of a sweep it takes until the first driver is likely and right; all of them if it
/// never is. Each window of `stays` is a stop. They are taken in their order, or if `guided`, from
/// the first on always the one nearest to the next site.
Index stopsToFindDriver(const Stays& stays, const Mesh& graph, const SurfaceMap& truth,
                        bool guided);

} // namespace atrialab
