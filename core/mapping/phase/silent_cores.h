#pragma once

#include "study/surface_map.h"

namespace atrialab {

struct Lender {
    int node = 0;
    float weight = 0;
};

/// A wave may circle a small scar, or a core that it never excites, and neither has a phase. For
/// each node in such an island, this gives the nodes around the island that can lend it one. Other
/// nodes have none, and so do islands too large to say where a core lies in them.
std::vector<std::vector<Lender>> lendersOfSilentCores(const SurfaceMap& map);

} // namespace atrialab
