#include "ui/workspaces/denoising/figure_view.h"

#include "ui/common/plots/nearest_point.h"
#include "ui/common/style/theme.h"

#include <QMouseEvent>
#include <QPainter>

namespace atrialab {

MapFigureView::MapFigureView(const QString& name) {
    setObjectName(name);
    setMinimumSize(260, 115);
}

void MapFigureView::setFigure(MapFigure figure, std::vector<QPointF> places) {
    figure_ = std::move(figure);
    places_ = std::move(places);
    setAccessibleName(figure_.y.title);
    update();
}

void MapFigureView::setSelected(int index) {
    selected_ = index;
    update();
}

QPointF MapFigureView::pixelOf(int index) const {
    return figure_.frameWithin(rect()).pixelOf(places_.at(index).x(), places_.at(index).y());
}

void MapFigureView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    paintMapFigure(painter, rect(), figure_, false);
    if (selected_ < 0 || selected_ >= std::ssize(places_) ||
        std::isnan(pixelOf(selected_).manhattanLength()))
        return;
    painter.setPen(QPen(colours::text, 1.5));
    painter.setBrush(Qt::NoBrush);
    painter.drawEllipse(pixelOf(selected_), 8, 8);
}

void MapFigureView::mousePressEvent(QMouseEvent* event) {
    const int nearest = nearestPoint(
        places_.size(), [this](int index) { return pixelOf(index); }, event->position(), 70);
    if (nearest >= 0)
        emit selected(nearest);
}

} // namespace atrialab
