#pragma once

#include "base/progress.h"
#include "io/files.h"
#include "simulate/patient.h"

namespace atrialab {

/// Cohorts never share a patient. Only `Test` has the Fenton-Karma cell model.
enum class CohortRole { Training, Test };

/// The settings of a cohort's patient: a varied anatomy, rhythm, cell, node count and signal type.
PatientSettings cohortPatient(CohortRole role, Index number, double seconds);

/// What a catheter would give FibMap if it touched every node at once: the potential itself, or
/// electrograms after the same conditioning and recomposition as clinical ones.
SurfaceMap wholeWallWaveform(const PatientSettings& settings);

/// The waveforms of the first `count` patients. Each is simulated once and kept in `folder`.
std::vector<SurfaceMap> loadCohort(const Path& folder, CohortRole role, Index count, double seconds,
                                   const Progress& progress);

} // namespace atrialab
