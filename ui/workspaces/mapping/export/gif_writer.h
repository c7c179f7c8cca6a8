#pragma once

#include "io/files.h"

#include <QImage>

namespace atrialab {

/// Writes a looping GIF, which every slide program plays. All frames have one size.
void writeGif(const Path& path, int frameCount, int centisecondsPerFrame,
              const std::function<QImage(int frame)>& drawFrame);

} // namespace atrialab
