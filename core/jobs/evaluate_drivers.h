#pragma once

#include "jobs/evaluate_fibmap.h"

namespace atrialab {

/// A table of how often the first driver is right, beside the peaks of singularity density and of
/// dominant frequency, on virtual patients that training never sees.
std::string evaluateDrivers(const FibMapEvaluation& settings, const Progress& progress);

} // namespace atrialab
