#pragma once

#include "io/signals/wfdb_header.h"

#include <span>

namespace atrialab {

/// The signals that share a file, in which their samples take turns frame by frame.
struct WfdbFile {
    Path path;
    std::span<const WfdbSignal> signals;

    Index samplesPerFrame() const;
};

std::vector<WfdbFile> wfdbFilesOf(const WfdbHeader& header, const Path& folder);

/// The whole frames that the file holds.
Index storedFrames(const WfdbFile& file);

/// The value that a format has for "not measured". Format 8 has none, and gets one out of reach.
std::int32_t invalidSampleOf(int format);

/// Gives `take` the first `frames` frames as they are stored, some whole ones at a time.
using FrameSink = std::function<void(std::span<const std::int32_t> samples)>;
void readFrames(const WfdbFile& file, Index frames, const FrameSink& take);

} // namespace atrialab
