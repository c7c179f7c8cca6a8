#pragma once

#include "base/random.h"
#include "ecg/ecg.h"

namespace atrialab {

/// Twelve leads of sine, triangle, square and sawtooth waves, under little noise or nothing but it.
Frames drawWaveforms(Random& random);

} // namespace atrialab
