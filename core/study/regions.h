#pragma once

#include "study/mesh.h"

#include <string>
#include <vector>

namespace atrialab {

/// A named part of a chamber's wall.
struct Region {
    std::string name;
    std::vector<int> vertices; ///< Rising.
    /// Anatomical regions never overlap; others lie on top of them.
    bool anatomical = false;

    bool operator==(const Region&) const = default;
};

using Regions = std::vector<Region>;

} // namespace atrialab
