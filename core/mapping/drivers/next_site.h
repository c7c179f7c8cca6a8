#pragma once

#include "mapping/drivers/source_fit.h"

namespace atrialab {

/// How much a recording at the place would tell: much if little was seen there, and the fastest
/// waves seen elsewhere come from it.
double promiseOfRecording(const Surroundings& around, const LagField& field);

} // namespace atrialab
