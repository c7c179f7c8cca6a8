#pragma once

#include "denoise/outline.h"

namespace atrialab {

inline constexpr Index longestBeatMs = 900;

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

/// Where the outline passes half-way through the step around `sample`.
double halfWayUp(const Signal& outline, Index sample);

} // namespace atrialab
