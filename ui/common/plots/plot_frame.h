#pragma once

#include <QRectF>
#include <QString>

#include <vector>

class QPainter;

namespace atrialab {

/// A range of numbers along one side of a plot.
struct Axis {
    double low = 0;
    double high = 1;
    QString title; ///< With the unit.

    /// Holds all finite values, with a margin.
    static Axis around(const std::vector<double>& values, const QString& title);

    double shareOf(double value) const { return (value - low) / (high - low); }

    /// Up to about `count` round numbers.
    std::vector<double> ticks(double count) const;
};

/// A tick's number, with a true minus sign and no trailing zeros.
QString tickText(double value);

/// Maps two axes to a rectangle, and draws their grid and labels around it.
struct PlotFrame {
    QRectF area;
    Axis x;
    Axis y;

    /// The part of `outer` that leaves room for the labels.
    static QRectF areaWithin(const QRectF& outer) { return outer.adjusted(58, 8, -14, -40); }

    double pixelOfX(double value) const { return area.left() + x.shareOf(value) * area.width(); }
    double pixelOfY(double value) const { return area.bottom() - y.shareOf(value) * area.height(); }
    QPointF pixelOf(double xValue, double yValue) const {
        return {pixelOfX(xValue), pixelOfY(yValue)};
    }
    double xAt(double pixel) const {
        return x.low + (pixel - area.left()) / area.width() * (x.high - x.low);
    }

    void paintAxes(QPainter& painter) const;

    /// For plots over time: only the horizontal axis, with `unit` after each number.
    void paintXTicks(QPainter& painter, const QString& unit = {}) const;

    /// The clock's line.
    void paintCursor(QPainter& painter, double xValue) const;
};

} // namespace atrialab
