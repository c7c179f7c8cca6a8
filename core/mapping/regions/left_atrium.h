#pragma once

#include "study/regions.h"

#include <string>
#include <vector>

namespace atrialab {

struct AtrialRegions {
    Regions regions;                   ///< They cover the wall.
    std::vector<std::string> warnings; ///< What a user must check.
};

/// Names the veins, the appendage and six walls from the shape alone, however it is turned.
/// Refuses a shape that is not like a left atrium's.
AtrialRegions findAtrialRegions(const Mesh& wall);

/// The same where nobody checks them: none if the shape is refused, or leaves any doubt.
Regions plainAtrialRegions(const Mesh& wall);

/// Those that `findAtrialRegions` may give.
const std::vector<std::string>& atrialRegionNames();

} // namespace atrialab
