#pragma once

#include "study/arrays.h"

namespace atrialab {

/// With straight lines across its gaps, and level ones before and after what was measured.
Signal bridged(Signal signal);

/// `count` samples at `toHz` from the signal's first on, by a Lanczos kernel that also keeps what
/// is too fast for the new rate from folding back. Gaps stay gaps.
Signal resampled(const Signal& signal, double fromHz, double toHz, Index count);

/// All of the signal.
Signal resampled(const Signal& signal, double fromHz, double toHz);

} // namespace atrialab
