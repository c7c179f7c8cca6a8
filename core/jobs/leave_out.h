#pragma once

#include "base/scores.h"
#include "jobs/impute.h"

namespace atrialab {

/// A table of each method's error at electrodes that it was not given. Each is left out alone; of
/// more than 16, every sixteenth at once. Everything is fitted again without them.
Scores leaveElectrodesOut(const StudyOutline& study, const ImputeSettings& settings,
                          const Progress& progress);

} // namespace atrialab
