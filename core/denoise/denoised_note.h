#pragma once

#include "denoise/findings.h"
#include "io/files.h"

// A table of signals has no room to say that it was denoised, so OUT.about.txt says it for every
// format.

namespace atrialab {

Path noteBeside(const Path& output);

/// After `output` is written, as the note holds its fingerprint.
void writeDenoisedNote(const Path& output, const Recording& recording, const Findings& findings,
                       bool forced, const std::string& madeBy);

/// Puts it into the provenance, which WFDB keeps, or for EDF+ into an event after the others.
void markAsDenoised(Recording& recording, const std::string& madeBy, bool asEvent);

/// By the file's own mark, or by a note beside it that is about these very bytes.
bool wasDenoised(const Path& path, const Recording& recording);

} // namespace atrialab
