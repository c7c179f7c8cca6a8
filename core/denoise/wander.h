#pragma once

#include "denoise/measures.h"

namespace atrialab {

/// A smooth curve through the diastoles of a denoised signal with at least one beat. A high-pass
/// filter would bend the plateaus; this leaves each beat's shape alone.
Signal baselineOf(const Signal& signal, const std::vector<BeatMeasures>& beats);

} // namespace atrialab
