#include "ui/workspaces/denoising/figure.h"

#include "io/text.h"
#include "ui/common/plots/plot_export.h"
#include "ui/common/style/theme.h"

#include <QPainter>

namespace atrialab {
namespace {

bool isFinitePoint(const QPointF& point) {
    return std::isfinite(point.x() + point.y());
}

void paintFigureMarker(QPainter& painter, MapFigure::Style style, const QPointF& at) {
    using enum MapFigure::Style;
    if (style == Triangles)
        painter.drawPolygon(
            QPolygonF({at + QPointF(0, -4.5), at + QPointF(4, 3), at + QPointF(-4, 3)}));
    else if (style == Crosses)
        painter.drawLines({QLineF(at - QPointF(4, 4), at + QPointF(4, 4)),
                           QLineF(at - QPointF(4, -4), at + QPointF(4, -4))});
    else
        painter.drawEllipse(at, style == Rings ? 7 : 2.4, style == Rings ? 7 : 2.4);
}

void paintFigureSeries(QPainter& painter, MapFigure::Style style, const QColor& colour,
                       const QPolygonF& pixels) {
    using enum MapFigure::Style;
    painter.setPen(
        QPen(colour, style == Crosses ? 2 : 1, style == DottedLine ? Qt::DotLine : Qt::SolidLine));
    painter.setBrush(style == Dots || style == Triangles ? QBrush(colour) : QBrush());
    for (const Span span :
         spansWhere(pixels.size(), [&](Index point) { return isFinitePoint(pixels[point]); })) {
        if (style == Line || style == DottedLine) {
            painter.drawPolyline(&pixels[span.first], static_cast<int>(span.size()));
            continue;
        }
        for (Index point = span.first; point < span.end; ++point) {
            if (style != Bars)
                paintFigureMarker(painter, style, pixels[point]);
            else if (point % 2 == 1 && point > span.first)
                painter.drawLine(pixels[point - 1], pixels[point]);
        }
    }
}

void paintFigureKey(QPainter& painter, QPointF at, const MapFigure& figure, bool onPaper) {
    const auto write = [&](const QString& text, const QColor& colour) {
        painter.setPen(colour);
        painter.drawText(QRectF(at.x(), at.y() - 9, 300, 18), Qt::AlignVCenter, text);
        at.rx() += painter.fontMetrics().horizontalAdvance(text) + 12;
    };
    if (figure.origin != Origin::Measured || onPaper)
        write(QString::fromStdString(nameOf(figure.origin)).toUpper(),
              figure.origin == Origin::Measured ? colours::text : colours::caution);
    for (const MapFigure::Series& series : figure.series) {
        if (series.name.isEmpty() || std::ranges::none_of(series.points, isFinitePoint))
            continue;
        paintFigureSeries(painter, series.style, series.colour,
                          series.style <= MapFigure::Style::Bars
                              ? QPolygonF({at, at + QPointF(14, 0)})
                              : QPolygonF(QList<QPointF>{at + QPointF(7, 0)}));
        at.rx() += 18;
        write(series.name, colours::text);
    }
}

} // namespace

void MapFigure::fitAxes(const QString& xTitle, const QString& yTitle) {
    std::vector<double> xs;
    std::vector<double> ys;
    for (const Series& one : series) {
        for (const QPointF& point : one.points) {
            // One wide interval would squeeze all the points.
            if (isFinitePoint(point) && one.style != Style::Bars) {
                xs.push_back(point.x());
                ys.push_back(point.y());
            }
        }
    }
    x = Axis::around(xs, xTitle);
    y = Axis::around(ys, yTitle);
}

PlotFrame MapFigure::frameWithin(const QRectF& outer) const {
    return {outer.adjusted(58, 22, -14, -38), x, y};
}

void paintMapFigure(QPainter& painter, const QRectF& outer, const MapFigure& figure, bool onPaper) {
    painter.fillRect(outer, colours::canvas);
    painter.setFont(pixelFont(12));
    if (std::ranges::none_of(figure.series, [](const MapFigure::Series& series) {
            return std::ranges::any_of(series.points, isFinitePoint);
        })) {
        painter.setPen(colours::quietText);
        painter.drawText(outer, Qt::AlignCenter, figure.ifEmpty);
        return;
    }
    const PlotFrame frame = figure.frameWithin(outer);
    frame.paintAxes(painter);
    painter.setRenderHint(QPainter::Antialiasing);
    paintFigureKey(painter, {frame.area.left(), outer.top() + 11}, figure, onPaper);
    for (const MapFigure::Series& series : figure.series) {
        QPolygonF pixels;
        // Qt's SVG has no clipping, so bars are cut to the axes here.
        for (const QPointF& point : series.points)
            pixels << (series.style == MapFigure::Style::Bars
                           ? frame.pixelOf(std::clamp(point.x(), frame.x.low, frame.x.high),
                                           std::clamp(point.y(), frame.y.low, frame.y.high))
                           : frame.pixelOf(point.x(), point.y()));
        paintFigureSeries(painter, series.style, series.colour, pixels);
    }
}

void saveMapFigure(const Path& path, const MapFigure& figure) {
    static constexpr QRect page(0, 0, 680, 420);
    savePlot(path.c_str(), page.size(), [&](QPainter& painter) {
        paintMapFigure(painter, page.adjusted(0, 4, 0, -50), figure, true);
        painter.setFont(pixelFont(10));
        painter.setPen(colours::text);
        painter.drawText(page.adjusted(58, page.height() - 46, -14, 0), Qt::TextWordWrap,
                         figure.caption);
    });
}

} // namespace atrialab
