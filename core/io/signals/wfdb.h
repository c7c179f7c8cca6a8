#pragma once

#include "io/files.h"
#include "io/read_options.h"

namespace atrialab {

/// The header of the record that `path` names, with or without an extension, or is a part of.
std::optional<Path> wfdbHeaderOf(const Path& path);

/// One recording in physical units, with the record's annotations as its events. Signals with
/// fewer samples in a frame than others hold each value, as with `rdsamp -H`.
Study readWfdb(const Path& path, const ReadOptions& options = {});

/// The same, with a warning of annotation files that were not read. That takes a listing of the
/// folder, which is too slow for each record of a data set.
Study readWfdbNamingSkipped(const Path& path, const ReadOptions& options);

/// Writes the header `path`, and beside it the samples and any events. With a `gain`, in steps per
/// unit, the samples have format 16. Without, they have it if that loses nothing, or else
/// format 32.
void writeWfdb(const Path& path, const Recording& recording, std::optional<double> gain = {});

/// The files that `writeWfdb` may replace.
std::vector<Path> wfdbOutputsOf(const Path& path);

} // namespace atrialab
