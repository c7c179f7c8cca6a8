#pragma once

#include "protocol/drawing_request.h"

namespace atrialab {

/// Writes the plot that `request.plot` asks for. Needs a QApplication, but shows no window.
void drawPlot(const DrawingRequest& request);

} // namespace atrialab
