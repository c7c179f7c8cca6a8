#pragma once

#include "study/field.h"

namespace atrialab {

/// For each node; NaN where too little is known.
struct SpectralMeasures {
    NodeValues dominantHz;   ///< The highest peak from 0.6 to 40 Hz, or a strong one that it is a
                             ///< harmonic of.
    NodeValues organisation; ///< The share of the power up to 20 Hz at that peak and its harmonics.
};

/// From Welch's spectrum of [frame, node] waveforms: Hann windows of up to 4 s that overlap by
/// half. Gaps are allowed; a peak counts only if two of its cycles fit between them.
SpectralMeasures measureSpectra(const Frames& waveforms, double rateHz);

} // namespace atrialab
