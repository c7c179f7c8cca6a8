#pragma once

#include "denoise/analysis/series.h"

#include <optional>

namespace atrialab {

struct Alternans {
    double size = 0;            ///< The larger beats less the smaller, where that is most certain.
    double pValue = 1;          ///< Corrected for the number of stretches that were tried.
    Span beats;                 ///< Where the size was taken.
    std::optional<Index> onset; ///< The first beat that alternates, if that is significant.
};

/// Student's t for an alternating term beside a straight line, in stretches of 8 to 64 beats whose
/// cycles do not jump. It is significant if p < 0.05 and it reaches `leastSize`. Nothing if there
/// is no such stretch.
std::optional<Alternans> alternansOf(const BeatSeries& series, double SeriesBeat::*measure,
                                     double leastSize);

} // namespace atrialab
