#pragma once

#include "bspm/classification.h"
#include "bspm/pictures.h"
#include "ui/workspaces/body_surface/chart.h"

namespace atrialab {

void paintSpectrum(QPainter& painter, const QRectF& area, const WindowPictures& pictures);

/// Bands over time beside bands over their modulations. The window begins at `startS`.
void paintScattering(QPainter& painter, const QRectF& area, const WindowPictures& pictures,
                     double startS);

/// Each window's probabilities, stacked; grey where it is unknown.
void paintProbabilities(QPainter& painter, const QRectF& area, const Classification& classification,
                        double cursorS);

/// Each stretch's dominant frequency, with its organisation if there is room.
void paintAtrialWaves(QPainter& painter, const QRectF& area, const AtrialActivity& atrium);

void paintConfusion(QPainter& painter, const QRectF& area, const RhythmTrial& trial);
void paintRocCurves(QPainter& painter, const QRectF& area, const RhythmTrial& trial);

} // namespace atrialab
