#pragma once

#include "study/arrays.h"

namespace atrialab {

/// With straight lines across its gaps, and level ones before and after what was measured.
Signal bridged(Signal signal);

/// `count` samples at `toHz` from the signal's first on, by a Lanczos kernel that also keeps what
/// is too fast for the new rate from folding back. Gaps stay gaps.
Signal resampled(const Signal& signal, double fromHz, double toHz, Index count);

/// All of the signal.
Signal resampled(const Signal& signal, double fromHz, double toHz);

/// `count` samples of [sample, lead] signals without gaps, `step` of their samples apart. The
/// kernel is twice as long, so that the band's edge is sharper.
Frames resampledLeads(const Frames& leads, double step, Index count);

/// The same for one signal, with an edge so sharp that 60 Hz mains does not fold back into 100
/// samples a second.
Signal sharplyResampled(const Signal& signal, double step, Index count);

} // namespace atrialab
