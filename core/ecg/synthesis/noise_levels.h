#pragma once

#include "ecg/beats/qrs_times.h"

// What repeated beats leave unexplained differs a hundredfold between records and bands. The
// generator draws its colour with the beat, and the rest only relative to that, so that its errors
// are as small in a clean record as that record's own noise.

namespace atrialab {

inline constexpr Index noiseBandCount = 8;
inline constexpr Index noiseBinCount = ecgSampleCount + 1; ///< 0.05 Hz apart.
inline constexpr Index couplingCount = 3 * independentLeadCount * (independentLeadCount - 1) / 2;

struct NoiseColour {
    /// [band, lead]: the logarithm of the spectral density, as the standard deviation in mV of
    /// white noise of that density.
    Frames levels;
    /// The leads' correlations in slow, middle and fast noise. Any values stand for valid ones:
    /// they are those above the diagonal of each matrix's logarithm (Archakov and Hansen 2021).
    Signal couplings = Signal::Zero(couplingCount);
    /// In each bin, what all records of a source have in common, such as their filters' edges.
    Signal recorder = Signal::Ones(noiseBinCount);
};

/// Of `rest` between its QRS complexes.
NoiseColour noiseColourOf(const Frames& rest, const BeatTimes& times, const Signal& recorder);

/// The `recorder` that fits these.
Signal recorderSpectrumOf(const std::vector<Frames>& rests);

/// Filters [sample, lead] so that noise of this colour becomes white, with a variance of one.
Frames whitenedBy(const NoiseColour& colour, const Frames& leads);

/// The inverse of `whitenedBy`.
Frames colouredBy(const NoiseColour& colour, const Frames& leads);

/// Fades out from `fromHz` to just under half the rate, where no recorder's filter leaves anything.
Frames bandLimited(const Frames& leads, float fromHz);

} // namespace atrialab
