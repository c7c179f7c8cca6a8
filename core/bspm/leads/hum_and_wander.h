#pragma once

#include "study/arrays.h"

// For [sample, lead] signals of up to a window, at the window's rate. Both are fitted and
// subtracted, which unlike a filter leaves no trace at the ends.

namespace atrialab {

Frames withoutWander(const Frames& leads);

/// Less the lines of the mains that stand out, at whatever frequency the grid had, and wherever
/// the rate that the leads were recorded at has folded them to. It goes deeper than `removeMains`,
/// as a hundredth of a strong hum would pass for fibrosis.
Frames withoutHum(Frames leads, double recordedRateHz);

} // namespace atrialab
