#pragma once

#include "mapping/drivers/source_fit.h"

namespace atrialab {

/// How strongly the fits at the two reaches speak for a source that turns, or for a focus. Minus
/// infinity if they rule it out.
double driverLogOdds(const PlaceFit& wide, const PlaceFit& close, bool turns, bool opening);

/// Of the odds from the electrodes' waves and those from FibMap's between them.
double jointLogOdds(double measured, double imputed);

/// That the tissue has such a driver within 10 mm, where the odds are the best of their
/// neighbourhood.
double probabilityOf(double logOdds);

} // namespace atrialab
