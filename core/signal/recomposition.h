#pragma once

#include "study/recording.h"

namespace atrialab {

/// How strongly an electrogram without gaps deflects at each sample: the negative slope of a
/// unipolar one, the rectified sharp part of a bipolar one.
Signal deflectionStrength(const Signal& electrogram, double rateHz, SignalType type);

/// Sinusoidal recomposition (Kuklik et al. 2015): one-cycle sine wavelets, weighted by
/// `strength`. The result rises through zero at each activation, like a potential, and is scaled
/// to an amplitude near 1 because an electrogram's size says more about contact than about timing.
Signal recompose(const Signal& strength, double cyclesPerSample);

} // namespace atrialab
