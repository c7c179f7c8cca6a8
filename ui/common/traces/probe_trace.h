#pragma once

#include "ui/common/traces/trace_page.h"

namespace atrialab {

/// What the map says of one place, in the top `height` of a page: its value, its interval, and
/// which stretches were measured.
void paintProbeTrace(QPainter& painter, const Probe& probe, const PlotFrame& page, int height);

} // namespace atrialab
