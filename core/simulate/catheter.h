#pragma once

#include "base/enum_names.h"
#include "base/random.h"
#include "study/mesh.h"

namespace atrialab {

enum class Catheter { Basket, Grid };
inline EnumNames namesOf(Catheter /*tag*/) {
    return {"basket", "grid"};
}

/// Where one channel records. A unipolar electrode sits at `position`; a bipole's two lie
/// `poleOffset` before and after it.
struct Site {
    std::string name;
    Vec3 position;
    Vec3 poleOffset;
};

/// The same channels at each stop of a catheter. A fixed one has one stop.
using CatheterStops = std::vector<std::vector<Site>>;

/// A fixed basket of eight splines with eight sites each, or a 4 x 4 grid that sweeps the wall,
/// always moving on to the nearest place that it has not visited.
CatheterStops placeCatheter(Catheter catheter, const Mesh& wall, Index stopCount, Random& random);

/// A site at each vertex: no real catheter, but what training needs.
CatheterStops sitesAtVertices(const Mesh& mesh, Random& random);

} // namespace atrialab
