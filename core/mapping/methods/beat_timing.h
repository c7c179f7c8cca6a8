#pragma once

#include "mapping/methods/reference_phase.h"

namespace atrialab {

/// Corrects a clock beat by beat, so that each node's cycles fall on one another. A phase is too
/// blunt for this where beats are short and their intervals vary, as in sinus rhythm. The clock is
/// left as it is unless timing explains much of how the cycles differ.
void timeToBeats(ReferencePhase& clock, const Observations& observations, const Visits& visits);

} // namespace atrialab
