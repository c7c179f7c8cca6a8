#pragma once

#include "base/progress.h"
#include "denoise/findings.h"
#include "denoise/window.h"

namespace atrialab {

inline constexpr double shortestSignalS = 0.1;
inline constexpr double lowestMapRateHz = 200;

/// Denoises each channel in place, be it one beat or hours of them, at any rate from
/// `lowestMapRateHz`. What is not like a MAP is marked, and left as it is unless `force` is set.
/// Besides the recording, this holds one more copy of the channel that is being worked on.
Findings denoise(Recording& recording, const WindowModel& model, bool force = false,
                 const Progress& progress = {}, const ApdLevels& moreLevels = {});

/// A channel for each beat, at 1 kHz.
Recording recordingOfBeats(const std::vector<Signal>& beats);

} // namespace atrialab
