#pragma once

#include "ecg/ecg.h"

// An ECG as one beat, repeated at its beat times. Times are in samples, and need not be whole: at
// 100 Hz, half a sample changes how a QRS looks.

namespace atrialab {

inline constexpr Index beatSampleCount = 103;
inline constexpr Index beatCentre = 42; ///< The middle of the QRS.

using BeatTimes = std::vector<double>;

/// The middles of the QRS complexes that lie wholly within [sample, lead].
BeatTimes findQrsTimes(const Frames& leads);

/// Of at least two beats.
double meanInterval(const BeatTimes& times);

struct RepeatedBeat {
    Frames beat;     ///< [sample, lead] in mV, fading to zero where its neighbours take over.
    BeatTimes times; ///< Also one before the first whole beat, and one after the last.

    /// The share of the worst QRS that `beat` leaves unexplained; large for a ventricular beat.
    double worstMisfit = 0;

    BeatTimes wholeTimes() const { return {times.begin() + 1, times.end() - 1}; }
};

/// The mean beat of [sample, lead] without its wander; nothing if it has fewer than four.
std::optional<RepeatedBeat> findRepeatedBeat(const Frames& leads);

/// `beat` without what lies beyond a beat's share of `interval`.
Frames trimmedBeat(const Frames& beat, double interval);

/// Ten seconds with `beat` at each time, and a mean of zero.
Frames tiledBeats(const Frames& beat, const BeatTimes& times);

} // namespace atrialab
