#pragma once

#include "study/arrays.h"

namespace atrialab {

/// Subtracts the typical QRST complex from [sample, lead] signals at each beat, and returns the
/// beats' samples. Leads that hold only the atrium are left as they are, P waves too.
std::vector<Index> cancelVentricles(Frames& leads, double rateHz);

} // namespace atrialab
