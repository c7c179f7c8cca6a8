#pragma once

#include "base/random.h"
#include "study/recording.h"

namespace atrialab {

/// Passes clean electrograms through an amplifier drawn from the range that labs use: its filters,
/// gains and reference, with mains, noise and a far field whose shape differs from site
/// to site. Most recordings get a surface lead. `recordedNoise` is at the recording's rate.
void amplifyAsInAnyLab(Recording& recording, const std::vector<double>& atrialBeatsS,
                       const std::vector<Signal>& recordedNoise, Random& random);

} // namespace atrialab
