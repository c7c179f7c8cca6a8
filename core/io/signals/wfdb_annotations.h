#pragma once

#include "io/files.h"
#include "study/recording.h"

namespace atrialab {

/// An annotation file in MIT format. An event's text is the label and any note, as in "+ (AFIB".
std::vector<Event> readWfdbAnnotations(const Path& path, double frameRateHz);

/// Whether a file of any name is laid out as one, with at least one annotation.
bool holdsWfdbAnnotations(const Path& path);

/// Events before the first sample have no place in the format.
void writeWfdbAnnotations(const Path& path, const Recording& recording);

} // namespace atrialab
