#pragma once

#include "protocol/drawing_request.h"
#include "ui/common/viewer/atrium_view.h"

// How the window's settings travel to a command, and from there to the program that draws.

namespace atrialab {

QStringList layerOptionFlags(const LayerOptions& options);
QStringList lookFlags(const DisplaySettings& display, const MarkChoice& marks);

LayerOptions layerOptionsOf(const DrawingRequest::Look& look);
std::map<Layer, LayerScale> layerScalesOf(const DrawingRequest::Look& look);

} // namespace atrialab
