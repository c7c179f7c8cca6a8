#pragma once

#include "bspm/forward/heart.h"
#include "bspm/rhythm_classes.h"
#include "io/files.h"

namespace atrialab {

/// How many individuals of each class a cohort has, and where their seeds begin.
struct CohortPlan {
    std::array<int, rhythmClassCount> counts{};
    std::uint64_t firstSeed = 0;
    double seconds = 4;
};

/// Seeds are far from those that people type, so that their virtual patients are unseen ones.
inline constexpr CohortPlan paperCohort{{13, 8, 31}, 5'000'000'000, 4};
inline constexpr CohortPlan trainingCohort{{30, 300, 300}, 4'000'000'000, 6};

struct Individual {
    RhythmLabel label;
    PatientSettings settings;
    HeartSources heart;
};

/// Without their hearts. Every class goes through the same cell models and kinds of rotor.
std::vector<Individual> planIndividuals(const CohortPlan& plan);

/// Each heart is simulated once and kept in `folder`.
void loadHearts(std::vector<Individual>& individuals, const Path& folder, const Progress& progress);

std::vector<Individual> loadIndividuals(const CohortPlan& plan, const Path& folder,
                                        const Progress& progress);

/// Writes the individuals' leads on each standard torso, as RHYTHM/SEED/torso-N.h5.
void writeCohortLeads(const std::vector<Individual>& individuals, const Path& folder,
                      const Progress& progress);

} // namespace atrialab
