#pragma once

#include "study/arrays.h"

#include <array>

// Zero-phase filters for signals without gaps.

namespace atrialab {

/// Butterworth, run forwards and backwards: half the amplitude at `cutoffHz`.
/// A cut-off near or above half the rate leaves the signal as it is.
Signal lowPass(const Signal& signal, double rateHz, double cutoffHz, int order = 2);

/// What `lowPass` removes.
Signal highPass(const Signal& signal, double rateHz, double cutoffHz);

/// The mean within `reach` samples on either side; fewer at the ends.
Signal movingMean(const Signal& signal, Index reach);

inline constexpr std::array<double, 6> mainsTonesHz{50, 60, 100, 120, 150, 180};

/// Subtracts 50 and 60 Hz and their first overtones. Each is fitted in a sliding window, which
/// unlike a notch does not ring at the ends of a short dwell.
Signal removeMains(const Signal& signal, double rateHz);

} // namespace atrialab
