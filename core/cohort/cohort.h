#pragma once

#include "base/progress.h"
#include "io/files.h"
#include "simulate/patient.h"

namespace atrialab {

/// Cohorts never share a patient. Training has neither Fenton-Karma nor Courtemanche cells.
/// `Validation` is like `Test`, for choices that must not be made on that.
enum class CohortRole { Training, Validation, Test };
inline EnumNames namesOf(CohortRole /*tag*/) {
    return {"training", "validation", "test"};
}

struct Cohort {
    CohortRole role = CohortRole::Test;
    Index count = 12;
    double seconds = 20;
    std::vector<Mesh> anatomies; ///< Every other patient takes the next of these, if there are any.
};

struct PatientKind {
    Rhythm rhythm;
    CellModel cellModel;
    std::optional<RotorBehaviour> rotors;
};

/// Far from the seeds that people type, so that their virtual patients are unseen ones.
std::uint64_t firstSeedOf(CohortRole role);

/// Under which a simulated patient is kept.
std::string fileNameOf(const PatientSettings& settings);

/// The first result of `simulate(attempt)` whose tissue could hold its rhythm.
template <typename Simulate>
auto firstViable(const Simulate& simulate) {
    for (std::uint64_t attempt = 0; attempt < 7; ++attempt) {
        try {
            return simulate(attempt);
        } catch (const Error&) {
            continue;
        }
    }
    return simulate(7);
}

/// The settings of a cohort's patient: a varied anatomy, rhythm, cell, node count and signal type.
PatientSettings cohortPatient(const Cohort& cohort, Index number);

/// For each patient, what a catheter would give FibMap if it touched every node at once: the
/// potential itself, or electrograms after the same conditioning and recomposition as clinical
/// ones. Except in training, it also has the phase and tracks of the true potential. Each patient
/// is simulated once and kept in `folder`.
std::vector<SurfaceMap> loadCohort(const Path& folder, const Cohort& cohort,
                                   const Progress& progress);

} // namespace atrialab
