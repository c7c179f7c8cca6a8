#pragma once

#include "signal/filters.h"

namespace atrialab {

/// The cut-off that serves real beats best under the noise protocol.
inline constexpr double usualCutoffHz = 40;

/// The clinical baseline: a fifth-order Butterworth low-pass, run forwards and backwards so that
/// it delays nothing. The signal has no gaps, and the cut-off lies below half the rate.
inline Signal butterworthBaseline(const Signal& signal, double rateHz, double cutoffHz) {
    return lowPass(signal, rateHz, cutoffHz, 5);
}

} // namespace atrialab
