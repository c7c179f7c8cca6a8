#pragma once

#include "ecg/synthesis/beats.h"

// What a repeated beat leaves unexplained differs a hundredfold between records and bands. The
// generator draws those levels with the beat, and the rest only relative to them, so that its
// errors are as small in a clean record as that record's own noise.

namespace atrialab {

inline constexpr Index noiseBandCount = 8;

/// [band, lead]: the logarithm of the spectral density of `rest` between its QRS complexes, as the
/// standard deviation in mV of white noise of that density.
Frames noiseLevelsOf(const Frames& rest, const BeatTimes& times);

/// Filters [sample, lead] so that noise of these levels becomes white, with a variance of one.
Frames whitenedBy(const Frames& levels, const Frames& leads);

/// The inverse of `whitenedBy`.
Frames colouredBy(const Frames& levels, const Frames& leads);

} // namespace atrialab
