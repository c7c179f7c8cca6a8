#pragma once

#include "cohort/sampling.h"
#include "jobs/impute.h"

namespace atrialab {

struct FibMapEvaluation {
    Path workFolder; ///< Keeps the simulated patients.
    Index patients = 11;
    double seconds = 20;
    Sampling sampling;
    ImputeSettings impute;
};

/// A table of each method's error where nothing was measured, on virtual patients that training
/// never sees.
std::string evaluateFibMap(const FibMapEvaluation& settings, const Progress& progress);

} // namespace atrialab
