#pragma once

#include "bspm/model.h"
#include "bspm/training/individuals.h"

namespace atrialab {

/// On the paper's four variants of the individuals' leads, with the standard torsos:
/// `model` on all of them, which it must never have seen; then the paper's protocol, a forest for
/// each variant that is tested on other individuals and torsos than it was fitted to; and by the
/// same protocol a forest that is given only the dominant frequency.
std::vector<RhythmTrial> evaluateOnVariants(const std::vector<Individual>& individuals,
                                            const RhythmModel& model, std::uint64_t seed,
                                            const Progress& progress);

/// Which individuals the paper's protocol tests on: 31% of each class.
std::vector<bool> heldOutIndividuals(const std::vector<Individual>& individuals,
                                     std::uint64_t seed);

/// The model on three torsos of each individual, recorded in ways that the paper's are not.
std::vector<RhythmTrial> evaluateOnHardships(const std::vector<Individual>& individuals,
                                             const RhythmModel& model, std::uint64_t seed,
                                             const Progress& progress);

} // namespace atrialab
