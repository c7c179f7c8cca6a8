#pragma once

#include "study/study_outline.h"

namespace atrialab {

/// For the eye only: maps are made from the samples as they were recorded.
struct TraceFilters {
    bool notch = false; ///< Mains hum.
    bool band = false;  ///< Keeps 30 to 250 Hz of electrograms, and 0.5 to 40 Hz of surface leads.
    bool farField = false; ///< The ventricles' part of electrograms.
};

/// [sample, channel] of the span. Only `channels` are filtered.
Frames readFiltered(const PagedRecording& recording, Span span, const std::vector<int>& channels,
                    const TraceFilters& filters);

} // namespace atrialab
