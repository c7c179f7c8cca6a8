#pragma once

#include "mapping/activation/wall_estimate.h"

namespace atrialab {

/// A moving catheter is near a place only now and then. As far as the rhythm repeats, what it read
/// at every stop holds at all times: each dwell keeps its lag behind one clock for the chamber.
/// Such a replay improves `estimate` wherever it is the surer of the two. Its error includes how
/// badly stops far apart in time agree, so in a chaotic rhythm it changes nothing.
/// Returns the share of all frames and nodes at which the replay counted most.
double addReplay(WallEstimate& estimate, const std::vector<Dwell>& dwells,
                 const std::vector<WallPoint>& nodes, const Timeline& timeline,
                 const WallEstimator& estimator);

} // namespace atrialab
