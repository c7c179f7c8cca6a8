#pragma once

#include "base/progress.h"
#include "io/files.h"
#include "study/field.h"

namespace atrialab {

/// Writes some frames of a layer, which for one that never changes are {0, 1}. The extension picks
/// the format: a table (.csv), one frame for ParaView (.vtp), or a time series for it (.pvd, with
/// its frames in a folder beside it). What the data does not support is blank or NaN, and each file
/// states the layer's origin.
void writeField(const Path& path, const Field& field, Span frames, const Progress& progress = {});

} // namespace atrialab
