#pragma once

#include "base/random.h"
#include "ecg/synthesis/beats.h"

namespace atrialab {

struct EcgRhythm {
    bool irregular = false; ///< Atrial fibrillation.
    double interval = 0;    ///< The mean, in samples.
    double variability = 0; ///< A robust standard deviation of the intervals' logarithms.
    bool premature = false; ///< Whether a regular rhythm has an early beat.

    double beatsPerMinute() const { return 60 * ecgRateHz / interval; }
};

/// Of at least four beats. Without a label, intervals that jump from beat to beat are irregular.
EcgRhythm rhythmOf(const BeatTimes& times, std::optional<bool> fibrillating = {});

inline constexpr int slowestBpm = 30;
inline constexpr int fastestBpm = 180;

/// What a user may fix. The rest is drawn as it occurs in the class.
struct RhythmWish {
    std::optional<double> beatsPerMinute;
    std::optional<bool> irregular;
};

/// How rhythms are distributed in each class: shares and quantiles, and no record's intervals.
struct EcgRhythmModel {
    static constexpr Index quantileCount = 25;

    /// A row for each class, regular and then irregular: its share of the class, its share with an
    /// early beat, and the quantiles of interval and of variability.
    Frames table = Frames::Zero(2 * ecgClassCount, 2 + 2 * quantileCount);

    static EcgRhythmModel fittedTo(const std::vector<std::pair<EcgClass, EcgRhythm>>& examples);

    bool knows(EcgClass diagnosis) const;
    EcgRhythm draw(EcgClass diagnosis, const RhythmWish& wish, Random& random) const;
};

/// From before the record to after it. Regular intervals follow breathing and a slower wave, and
/// irregular ones are independent. Those within the record have the rhythm's mean.
BeatTimes drawBeatTimes(const EcgRhythm& rhythm, Random& random);

} // namespace atrialab
