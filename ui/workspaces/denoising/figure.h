#pragma once

#include "io/files.h"
#include "study/origin.h"
#include "ui/common/plots/plot_frame.h"

#include <QColor>

namespace atrialab {

/// A plot as data, so that the screen and a file show the same.
struct MapFigure {
    /// `Bars` joins its points in pairs.
    enum class Style { Line, DottedLine, Bars, Dots, Triangles, Crosses, Rings };

    struct Series {
        QString name; ///< For the key, if any.
        Style style = Style::Line;
        QColor colour;
        std::vector<QPointF> points; ///< One with a NaN is left out, and breaks a line.
    };

    Origin origin = Origin::Measured;
    Axis x;
    Axis y;
    std::vector<Series> series;
    QString ifEmpty;
    QString caption; ///< Only in a file.

    /// Sets both axes around all points.
    void fitAxes(const QString& xTitle, const QString& yTitle);
    PlotFrame frameWithin(const QRectF& outer) const;
};

/// On paper it says its origin even if that is measured.
void paintMapFigure(QPainter& painter, const QRectF& outer, const MapFigure& figure, bool onPaper);

/// As vectors and text, 180 mm wide; the extension is .svg, .pdf or .png.
void saveMapFigure(const Path& path, const MapFigure& figure);

} // namespace atrialab
