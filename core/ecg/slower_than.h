#pragma once

#include "ecg/ecg.h"
#include "signal/filters.h"

namespace atrialab {

/// Each of an ECG's leads through a low-pass.
inline Frames slowerThan(const Frames& leads, double hz, int order = 2) {
    return eachLead(leads, [=](const Signal& lead) { return lowPass(lead, ecgRateHz, hz, order); });
}

} // namespace atrialab
