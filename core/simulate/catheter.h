#pragma once

#include "base/enum_names.h"
#include "base/random.h"
#include "study/mesh.h"

#include <optional>

namespace atrialab {

/// A fixed basket of 8 splines with 8 sites; or one that sweeps the wall: a 4 x 4 grid, a star of
/// 5 splines with 4 sites, or a ring of 20.
enum class Catheter { Basket, Grid, Star, Circular };
inline EnumNames namesOf(Catheter /*tag*/) {
    return {"basket", "grid", "star", "circular"};
}

/// Where one channel records. A unipolar electrode sits at `position`; a bipole's two lie
/// `poleOffset` before and after it.
struct Site {
    std::string name;
    Vec3 position;
    Vec3 poleOffset;
    double liftMm = 0; ///< How far it has come off the wall.
};

struct Sweep {
    std::optional<double> coverage; ///< The share of the wall to visit; by default all of it.
    double dwellS = 1;
    double overlap = 0.125;        ///< The share of its width that the catheter keeps on a move.
    std::optional<double> widthMm; ///< By default that of the usual clinical catheter.
};

/// The same channels at each stop of a catheter. A fixed one has one stop.
struct CatheterStops {
    std::vector<std::vector<Site>> sites;
    Index stopsPerRound = 1; ///< How many stops reach the coverage asked for.
};

/// With a `bunching` of up to 1, the splines gather on one side, as they do in most procedures.
std::vector<Site> basketSites(const Mesh& wall, Random& random, double bunching = 0);

/// Lifts some of the sites off the wall, most by a little and a few by up to 7 mm.
void loosenContact(std::vector<Site>& sites, const Mesh& wall, Random& random);

/// Always moves on to the nearest place that it has not visited, and starts again after the last.
CatheterStops sweepWall(Catheter catheter, const Sweep& sweep, const Mesh& wall, Index stopCount,
                        Random& random);

/// Five sites along the back of the widest opening, where the coronary sinus runs.
std::vector<Site> coronarySinusSites(const Mesh& wall);

/// A site at each vertex: no real catheter, but what training needs.
std::vector<Site> sitesAtVertices(const Mesh& mesh, Random& random);

} // namespace atrialab
