#pragma once

#include "io/files.h"
#include "study/study.h"

namespace atrialab {

/// A TIFF file of several pages, or a folder that holds little else than numbered PNG or TIFF
/// files.
bool isMovie(const Path& path);

/// A channel for each pixel, at an unknown rate. Frames follow their files' numbers, and a missing
/// number is a gap.
Study readMovie(const Path& path);

} // namespace atrialab
