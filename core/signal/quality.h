#pragma once

#include "study/recording.h"

namespace atrialab {

/// The flat and saturated stretches of each channel. Channels are judged against the others,
/// because a noise-free or quantised signal is constant at rest and on its plateau.
std::vector<std::vector<Exclusion>> findSignalFaults(const Recording& recording);

/// What untyped channels look like, from how much of their power is in sharp deflections.
SignalType guessSignalType(const Recording& recording);

} // namespace atrialab
