#pragma once

#include "base/scores.h"
#include "cohort/cohort.h"
#include "cohort/sampling.h"
#include "jobs/impute.h"

namespace atrialab {

struct FibMapEvaluation {
    Path workFolder; ///< Keeps the simulated patients.
    Cohort cohort;
    std::optional<Sampling::Layout> layout; ///< By default scattered electrodes, and then a sweep.
    Sampling sampling;
    ImputeSettings impute;
};

/// Tables of each method's error where nothing was measured, on virtual patients that training
/// never sees.
Scores evaluateFibMap(const FibMapEvaluation& settings, const Progress& progress);

} // namespace atrialab
