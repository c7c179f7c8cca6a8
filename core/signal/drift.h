#pragma once

#include "study/arrays.h"

namespace atrialab {

/// Less a polynomial that is too stiff to follow a beat: a line, with one more degree for each two
/// seconds, up to the fourth. `underBeats` fits it to the rest between beats that point upwards,
/// which then lies near zero. Gaps stay.
Signal withoutDrift(const Signal& signal, double rateHz, bool underBeats);

/// Less straight lines through the lowest point of each cycle, for beats that point upwards. It
/// follows a baseline that wanders too quickly for `withoutDrift`, and should come after that.
Signal withoutWander(const Signal& signal, double cycleSamples);

} // namespace atrialab
