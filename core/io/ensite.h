#pragma once

#include "io/files.h"
#include "study/study.h"

namespace atrialab {

/// Whether this is an EnSite export's folder, or one of its files.
bool isEnsiteExport(const Path& path);

/// The export's geometry, and its waveforms with each channel's electrode path. Files are
/// recognised by content. A part that is missing gives a warning; a damaged one is refused.
Study readEnsiteExport(const Path& path);

} // namespace atrialab
