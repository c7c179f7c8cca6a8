#pragma once

#include "ecg/beats/qrs_times.h"

// Ten seconds of an ECG as one or two beats, repeated at its beat times.

namespace atrialab {

inline constexpr Index beatSampleCount = 103;
inline constexpr Index beatCentre = 42; ///< The middle of the QRS.
inline constexpr Index swingRowCount = 4;

/// Beats are [sample, lead] in mV, fading to zero where their neighbours take over.
struct BeatShapes {
    Frames beat;
    Frames unusual;
    /// For each of two swings, mostly breathing's, a row of each lead's relative change in size
    /// and a row of its shift in samples.
    Frames swings;
};

struct RepeatedBeat : BeatShapes {
    Beats beats; ///< Also one before the first whole beat, and one after the last.
    /// The most that is left unexplained anywhere, as a share of a QRS.
    double worstMisfit = 0;

    Beats wholeBeats() const { return {beats.begin() + 1, beats.end() - 1}; }
};

/// The mean beats of [sample, lead] without its wander; nothing if it has fewer than four.
std::optional<RepeatedBeat> findRepeatedBeat(const Frames& leads);

/// `beat` without what lies beyond a beat's share of `interval`.
Frames trimmedBeat(const Frames& beat, double interval);

/// Ten seconds with a mean of zero. A T wave comes later after a longer interval.
Frames tiledBeats(const BeatShapes& shapes, const Beats& beats);

Beats beatsWithinRecord(Beats beats);

} // namespace atrialab
