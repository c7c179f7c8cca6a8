#pragma once

#include "bspm/features/windows.h"

namespace atrialab {

/// Windows with no heart in them, recorded as hearts are: coloured noise, a signal generator's
/// waves and stray spikes, from dipoles in a torso.
LeadWindows decoyWindows(Index count, std::uint64_t seed);

} // namespace atrialab
