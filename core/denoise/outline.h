#pragma once

#include "study/arrays.h"

// Everything in this layer works at 1 kHz unless it takes a rate, so a sample is a millisecond.

namespace atrialab {

inline constexpr double mapRateHz = 1000;

/// The median within `reach` samples on either side; fewer at the ends.
Signal runningMedian(const Signal& signal, Index reach);

/// The signal without whatever lasts under 10 ms: stimuli, transients and most noise. Unlike a
/// linear filter, this leaves the upstroke and the course of repolarisation where they are.
Signal outlineOf(const Signal& signal);

/// The standard deviation of white noise, from the median second difference. Gaps are left out.
float whiteNoiseIn(const Signal& signal);

/// From the lowest value to the highest, of a signal without gaps.
inline float heightOf(const Signal& signal) {
    return signal.maxCoeff() - signal.minCoeff();
}

/// The part of samples `first` to `end` that lies within the signal, or else the nearest sample.
Signal partOf(const Signal& signal, Index first, Index end);

} // namespace atrialab
