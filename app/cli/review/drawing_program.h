#pragma once

#include "cli/console.h"
#include "protocol/drawing_request.h"

namespace atrialab {

/// Has the program `atrialab` beside this one draw it, and passes on its progress and failure.
void runDrawingProgram(const DrawingRequest& request, Console& console);

} // namespace atrialab
