#pragma once

#include "io/contents.h"

#include <set>

namespace atrialab {

/// The recordings in a file of any format. An array with a side of 370 is taken for beats in the
/// paper's layout, which are at 1 kHz unless the file or the options say otherwise.
Study inspectMapSignals(const Contents& contents, const ReadOptions& options);

/// The same, but it refuses what leaves the rate or the array open.
Study readMapSignals(const Contents& contents, const ReadOptions& options);

struct FolderEntries {
    std::set<Path> readable; ///< Each file or folder in it; a record of several files counts once.
    std::set<Path> unknown;  ///< In no format that is read.
};

/// Without notes, and without what `denoise` keeps beside recordings. A file is its own only entry.
FolderEntries recordingsAt(const Path& path);

/// Takes out the recording of that name, or without a name the first.
Recording takeMapRecording(Study& study, const std::string& name);

} // namespace atrialab
