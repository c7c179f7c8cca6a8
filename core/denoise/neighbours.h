#pragma once

#include "denoise/measures.h"

namespace atrialab {

/// How far beats differ from their neighbours in more than height and duration. Both are RMS values
/// in the signal's unit, and NaN for a beat with too few of its kind.
struct Unlikeness {
    double own = notMeasured;
    double usual = notMeasured; ///< The median of its neighbours'.
    double noiseShare = 0;      ///< How much of the two is put down to noise, from 0 to 1.
};

/// Lets the beats of a denoised, upright channel without wander inform each other.
///
/// A beat's neighbours are those with the same cycle length and an even number of beats away, so
/// alternans stays. Their mean shape is scaled and stretched to fit the beat, so it keeps its own
/// height and duration. Of the remainder, as much is taken away as `slowNoise`, which the network
/// has removed, makes likely; so a clean channel stays as it is. Nothing is taken of what stands
/// out as an afterdepolarisation does.
std::vector<Unlikeness> shareBetweenNeighbours(Signal& signal, const Signal& slowNoise,
                                               const std::vector<BeatMeasures>& beats);

} // namespace atrialab
