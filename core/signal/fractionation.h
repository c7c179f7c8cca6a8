#pragma once

#include "study/recording.h"

namespace atrialab {

/// The bursts of an electrogram without gaps that are a third as steep as its steepest, and 15 ms
/// apart. Of a unipolar one, only falls count.
Index countDeflections(const Signal& electrogram, double rateHz, SignalType type);

} // namespace atrialab
