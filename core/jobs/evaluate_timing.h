#pragma once

#include "cohort/timing_table.h"
#include "jobs/evaluate_fibmap.h"

namespace atrialab {

/// FibMap and the classical methods on each recording of virtual patients that training never sees,
/// by the same steps as `impute`.
std::vector<TimingScore> evaluateTiming(const FibMapEvaluation& settings, const Progress& progress);

} // namespace atrialab
