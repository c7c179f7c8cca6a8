#pragma once

#include "rating/results/report.h"

#include <QColor>
#include <QRectF>

class QPainter;

namespace atrialab {

/// A plot for any device and background. It holds copies of its numbers.
struct ResultPlot {
    QString title;
    double height = 0; ///< What it needs, with its title.
    std::function<void(QPainter&, const QRectF& area, const QColor& ink)> paintBody;

    void paint(QPainter& painter, const QRectF& area, const QColor& ink) const;
};

std::vector<ResultPlot> resultPlots(const rating::Analysis& analysis);

} // namespace atrialab
