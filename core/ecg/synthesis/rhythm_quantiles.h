#pragma once

#include "ecg/synthesis/profiles.h"

// What generators of the architecture 'ecg-s4-diffusion-1' know of rhythms.

namespace atrialab {

inline constexpr Index rhythmQuantileCount = 25;

/// `table` has a row for each class, regular and then irregular: its share of the class, its share
/// with an early beat, and the quantiles of interval and of variability. Refuses a wish for more
/// than a class, a rate and a rhythm.
EcgProfile drawFromRhythmQuantiles(const Frames& table, const EcgWish& wish, Random& random);

} // namespace atrialab
