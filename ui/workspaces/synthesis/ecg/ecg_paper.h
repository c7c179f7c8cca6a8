#pragma once

#include "ecg/paper_layout.h"

#include <QString>

class QPainter;

namespace atrialab {

/// With its grid, from (0, 0); scale the painter so that a unit is a millimetre.
void paintPaper(QPainter& painter, const Paper& paper);

/// Paints the sheet from (0, 0) to (`paperWidthMm`, `paperHeightMm`); scale the painter so that a
/// unit is a millimetre. `millivolts` is [sample, lead]. Nothing but `heading` tells one ECG's
/// sheet from another's.
void paintEcgPaper(QPainter& painter, const Frames& millivolts, const QString& heading = {});

} // namespace atrialab
