#pragma once

#include "denoise/outline.h"

namespace atrialab {

struct UprightSignal {
    Signal samples; ///< Without hum or gaps.
    Signal outline;
    Signal steps; ///< How far the outline rises within 12 ms on either side.
    float noise = 0;
};

/// How far a beat is from one that rises from rest in one quick step, stays up smoothly, and comes
/// down more slowly than it rose; a noisy MAP seldom reaches 1. `beat` starts at the upstroke.
/// If `crowded`, the beat before may still be coming down shortly before it.
double doubtThatItIsMap(const UprightSignal& signal, Span beat, float step, bool crowded);

} // namespace atrialab
