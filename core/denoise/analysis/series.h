#pragma once

#include "denoise/findings.h"

#include <span>

namespace atrialab {

/// What the analyses need of one beat of a channel. Values that are flagged or unknown are NaN.
struct SeriesBeat {
    double timeS = 0;
    double cycleMs = notMeasured;
    double diastolicMs = notMeasured;
    double apd90Ms = notMeasured;
    double marginMs = 0;
    double amplitude = notMeasured;
};

using BeatSeries = std::vector<SeriesBeat>;

BeatSeries seriesOf(std::span<const MapBeat> beats);

/// The longest runs of beats whose cycles stay within `tolerance`, as a share, of the run's mean. A
/// beat without a cycle is a run of its own.
std::vector<Span> steadyRunsOf(const BeatSeries& series, double tolerance);

} // namespace atrialab
