#pragma once

#include "base/progress.h"
#include "io/files.h"
#include "protocol/drawing_request.h"

class QImage;

namespace atrialab {

void writePng(const Path& path, const QImage& image);

/// Writes the picture, animation or report. Needs a QApplication, but shows no window.
void draw(const DrawingRequest& request, const Progress& progress = {});

} // namespace atrialab
