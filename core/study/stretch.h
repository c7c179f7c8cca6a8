#pragma once

#include "study/study_outline.h"

namespace atrialab {

/// Seconds on a recording's own clock; by default all of it.
struct TimeRange {
    std::optional<double> fromS;
    std::optional<double> untilS;
};

/// The samples or frames in the range. Refuses a range that holds none.
Span samplesIn(const TimeRange& range, const Timeline& timeline, Index count);

/// Reads no more of the recording than the range.
Recording readStretch(const PagedRecording& recording, const TimeRange& range = {});

SurfaceMap stretchOf(const SurfaceMap& map, const TimeRange& range);

/// The recording of that name, or for an empty one the first. Otherwise an error that lists them.
const std::shared_ptr<const PagedRecording>& recordingNamed(const StudyOutline& study,
                                                            const std::string& name);

} // namespace atrialab
