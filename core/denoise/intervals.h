#pragma once

#include "denoise/neighbours.h"

namespace atrialab {

/// An 80% interval reaches this many standard deviations of a normal error to either side.
inline constexpr double marginInDeviations = 1.2816;

/// Gives each duration its margin, and drops the afterdepolarisations that noise explains. `spread`
/// is the network's, for each sample.
void addIntervals(BeatMeasures& beat, const Signal& spread, Unlikeness unlikeness);

} // namespace atrialab
