#pragma once

#include "denoise/outline.h"

namespace atrialab {

struct Upstroke {
    Index sample = 0;
    float step = 0; ///< How far the outline rises within 24 ms.
    double doubt = 0;
    Index stimulusMs = 0; ///< How long before it a stimulus came, whose tail is no rest; or 0.

    bool isLikeMap() const { return doubt < 1; }
};

struct FoundBeats {
    float polarity = 1; ///< -1 if the beats point down.
    std::vector<Upstroke> upstrokes;

    /// Whether two in three beats are like a MAP. A lone one gets the benefit of some doubt, as
    /// there are no others to outvote its noise.
    bool isMap() const;
};

/// The beats of a signal that may be noisy, have gaps and point either way.
FoundBeats findMapBeats(const Signal& signal);

/// In the signal's unit and in ms. A duration is NaN if the beat does not fall that far.
struct BeatMeasures {
    double upstrokeMs = 0; ///< Where the outline is half-way up.
    double restMs = 0;     ///< When `rest` was taken.
    double rest = 0;
    double amplitude = 0;    ///< From rest to the plateau's crest.
    double upstrokePerS = 0; ///< The steepest rise within 10 ms of the upstroke.
    double apd30Ms = 0;
    double apd50Ms = 0;
    double apd90Ms = 0;
};

/// One for each upstroke of an upright signal without gaps.
std::vector<BeatMeasures> measureBeats(const Signal& signal,
                                       const std::vector<Upstroke>& upstrokes);

} // namespace atrialab
