#pragma once

#include "bspm/classification.h"
#include "bspm/training/individuals.h"
#include "bspm/training/real_interference.h"

namespace atrialab {

/// Patients in AF whom no training has seen, as many with fibrosis as with rotors.
inline CohortPlan mechanismCohort(int individuals) {
    return {{0, individuals / 2, individuals - individuals / 2}, 7'000'000'000, 8};
}

/// Both steps as `classify` takes them, on one torso of each individual with 10 dB of noise in each
/// lead: on 4 s, on 8 s, and with what `real` lends.
std::vector<RhythmTrial> evaluateMechanism(const std::vector<Individual>& individuals,
                                           const Classifiers& models, const RealInterference& real,
                                           std::uint64_t seed, const Progress& progress);

} // namespace atrialab
