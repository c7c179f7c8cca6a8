#pragma once

#include "ecg/beats/qrs_times.h"

namespace atrialab {

struct EcgRhythm {
    bool irregular = false; ///< Atrial fibrillation.
    double interval = 0;    ///< The mean, in samples.
    double variability = 0; ///< A robust standard deviation of the intervals' logarithms.

    double beatsPerMinute() const { return 60 * ecgRateHz / interval; }
};

/// Of at least four beats. Without a label, intervals that jump from beat to beat are irregular.
EcgRhythm rhythmOf(const BeatTimes& times, std::optional<bool> fibrillating = {});

/// For each beat, whether it has the usual shape and comes well before the rhythm's time.
std::vector<bool> findEarlyBeats(const Beats& beats);

} // namespace atrialab
