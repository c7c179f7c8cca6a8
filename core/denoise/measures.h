#pragma once

#include "denoise/beats.h"

#include <map>
#include <set>

namespace atrialab {

/// Percentages of repolarisation.
using ApdLevels = std::set<int>;
inline ApdLevels usualApdLevels() {
    return {30, 50, 90};
}

struct Duration {
    double ms = notMeasured; ///< NaN if the beat does not fall that far.
    double msPerLevel =
        0; ///< How far an error in the level moves it, for one of the whole amplitude.
    double marginMs = notMeasured; ///< Its 80% interval reaches this far to either side.
};

/// A rise that interrupts repolarisation, or if it is `delayed`, follows it.
struct Afterdepolarisation {
    double peakMs = 0;
    double height = 0; ///< From its take-off, as a share of the beat's amplitude.
    bool delayed = false;
};

/// In the signal's unit and in ms.
struct BeatMeasures {
    double upstrokeMs = 0; ///< Where the outline is half-way up.
    double restMs = 0;     ///< When `rest` was taken.
    double crestMs = 0;
    double rest = 0;
    double amplitude = 0;    ///< From rest to the plateau's crest.
    double upstrokePerS = 0; ///< The steepest rise within 10 ms of the upstroke.
    std::map<int, Duration> durations;
    std::vector<Afterdepolarisation> afterdepolarisations;

    double apdMs(int percent) const { return durations.at(percent).ms; }
    double triangulationMs() const { return apdMs(90) - apdMs(30); }
};

/// One for each upstroke of an upright signal without gaps, at the usual levels and at
/// `moreLevels`.
std::vector<BeatMeasures> measureBeats(const Signal& signal, const std::vector<Upstroke>& upstrokes,
                                       const ApdLevels& moreLevels = {});

} // namespace atrialab
