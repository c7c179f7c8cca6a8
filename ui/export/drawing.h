#pragma once

#include "base/progress.h"
#include "protocol/drawing_request.h"

namespace atrialab {

/// Writes the picture, animation or report. Needs a QApplication, but shows no window.
void draw(const DrawingRequest& request, const Progress& progress = {});

} // namespace atrialab
