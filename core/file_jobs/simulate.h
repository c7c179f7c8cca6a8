#pragma once

#include "io/files.h"
#include "simulate/patient.h"

namespace atrialab {

/// A virtual patient's study, with its electrodes judged against the wall as a real one's are.
Study simulateStudy(const PatientSettings& settings, const Progress& progress = {});

/// Writes `count` patients with consecutive seeds into `folder`, taking the rhythms in turn, and
/// lists them in cohort.csv. Returns warnings.
std::vector<std::string> simulateCohort(const PatientSettings& first,
                                        const std::vector<Rhythm>& rhythms, Index count,
                                        const Path& folder, const Progress& progress);

} // namespace atrialab
