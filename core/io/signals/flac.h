#pragma once

#include "io/files.h"
#include "study/arrays.h"

namespace atrialab {

/// Of each channel. A count beyond what the file could expand to is refused.
Index flacSampleCount(const Path& path);

/// Gives `take` one block after another, as `length` samples for each of the `channels`.
using FlacSink = std::function<void(const std::int32_t* const* block, Index length)>;
void decodeFlac(const Path& path, Index channels, const FlacSink& take);

} // namespace atrialab
