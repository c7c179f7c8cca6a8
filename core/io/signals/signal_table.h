#pragma once

#include "io/files.h"
#include "io/read_options.h"

namespace atrialab {

/// A column for each channel, and one of times unless the rate is given or stays unknown.
/// Channels come back as potentials without positions.
Study readSignalTable(const Path& path, const ReadOptions& options = {});

/// `time_s` and a column for each channel, blank where nothing was measured. Unless the data is
/// measured, each channel's heading ends with its origin, so that no copied column loses it.
void writeSignalTable(const Path& path, const Recording& recording);

/// `time_s,duration_s,text`.
void writeEventTable(const Path& path, const Recording& recording);

} // namespace atrialab
