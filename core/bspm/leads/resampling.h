#pragma once

#include "study/arrays.h"

namespace atrialab {

/// `count` samples of [sample, lead] signals, `step` of their samples apart. Lanczos' kernel
/// interpolates, and is widened into a low-pass where the rate falls.
Frames resampledLeads(const Frames& leads, double step, Index count);

} // namespace atrialab
