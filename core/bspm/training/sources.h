#pragma once

#include "bspm/body_surface.h"
#include "bspm/training/individuals.h"
#include "bspm/training/real_interference.h"
#include "bspm/training/training.h"

namespace atrialab {

/// `each` windows of every individual, on torsos that are not standard ones, and as a lab might
/// record them: with any noise, bandwidth and number of leads, and at times with the ventricles.
/// None of that depends on the class, except that only AF gets the ventricles of `real`.
LabelledWindows simulatedWindows(std::vector<Individual> individuals, int each, std::uint64_t seed,
                                 RealInterference real = {});

/// From a folder for each rhythm, which holds a file or a folder of files for each individual.
/// A name that comes up under two rhythms is one individual.
LabelledWindows labWindows(const Path& folder, const LeadChoice& choice,
                           std::vector<std::string>& warnings, const Progress& progress);

} // namespace atrialab
