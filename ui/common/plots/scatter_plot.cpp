#include "ui/common/plots/scatter_plot.h"

#include "ui/common/plots/nearest_point.h"
#include "ui/common/style/theme.h"

#include <QMouseEvent>
#include <QPainter>

#include <numbers>

namespace atrialab {
namespace {

bool isDrawable(const ScatterPlot::Point& point) {
    return std::isfinite(point.x + point.y);
}

void paintScatterPoint(QPainter& painter, const ScatterPlot::Point& point, const QPointF& centre) {
    const int corners = point.corners > 0 ? point.corners : 24;
    QPolygonF shape;
    for (int corner = 0; corner < corners; ++corner) {
        const double angle = 2 * std::numbers::pi * corner / corners;
        shape << centre + (4.5 + 8.0 / corners) * QPointF(std::sin(angle), -std::cos(angle));
    }
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(colours::canvas);
    painter.setBrush(point.colour);
    painter.drawPolygon(shape);
}

} // namespace

void ScatterPlot::setPoints(std::vector<Point> points, const QString& xTitle, const QString& yTitle,
                            const QString& ifEmpty) {
    points_ = std::move(points);
    std::vector<double> xs;
    std::vector<double> ys;
    for (const Point& point : points_) {
        xs.push_back(point.x);
        ys.push_back(point.y);
    }
    x_ = Axis::around(xs, xTitle);
    y_ = Axis::around(ys, yTitle);
    ifEmpty_ = ifEmpty;
    update();
}

void ScatterPlot::setSelected(int index) {
    selected_ = index;
    update();
}

QPointF ScatterPlot::pixelOf(int index) const {
    return frame().pixelOf(points_.at(index).x, points_.at(index).y);
}

QIcon ScatterPlot::iconOf(const Point& point) {
    QPixmap picture(64, 64);
    picture.fill(Qt::transparent);
    QPainter painter(&picture);
    painter.scale(4, 4);
    paintScatterPoint(painter, point, {8, 8});
    return picture;
}

void ScatterPlot::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), colours::canvas);
    if (std::ranges::none_of(points_, isDrawable)) {
        painter.setPen(colours::quietText);
        painter.drawText(rect(), Qt::AlignCenter, ifEmpty_);
        return;
    }
    frame().paintAxes(painter);
    QStringList keyed;
    double x = 12;
    for (const Point& point : points_) {
        if (point.group.isEmpty() || keyed.contains(point.group))
            continue;
        keyed << point.group;
        paintScatterPoint(painter, point, {x, 13});
        painter.setPen(colours::text);
        painter.drawText(QPointF(x + 10, 17), point.group);
        x += painter.fontMetrics().horizontalAdvance(point.group) + 28;
    }
    for (int index = 0; index < std::ssize(points_); ++index) {
        if (!isDrawable(points_[index]))
            continue;
        paintScatterPoint(painter, points_[index], pixelOf(index));
        painter.setPen(QPen(colours::text, 1.5));
        painter.setBrush(Qt::NoBrush);
        if (index == selected_)
            painter.drawEllipse(pixelOf(index), 10, 10);
    }
}

void ScatterPlot::mousePressEvent(QMouseEvent* event) {
    const int nearest = nearestPoint(
        points_.size(), [this](int index) { return pixelOf(index); }, event->position(), 14);
    if (nearest >= 0)
        emit selected(nearest);
}

} // namespace atrialab
