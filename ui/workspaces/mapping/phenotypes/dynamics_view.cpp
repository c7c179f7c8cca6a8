#include "ui/workspaces/mapping/phenotypes/dynamics_view.h"

#include "ui/common/plots/plot_export.h"
#include "ui/common/style/theme.h"

#include <QMouseEvent>
#include <QPainter>

namespace atrialab {

DynamicsView::DynamicsView() {
    offerPlotExport(*this, [this](QPainter& painter) {
        if (plots_)
            plots_->paint(painter, size());
    });
}

void DynamicsView::setMap(std::shared_ptr<const SurfaceMap> map) {
    plots_.reset();
    update();
    computing_.run(
        [map = std::move(map)] {
            return map && map->hiddenStates.size() > 0 ? std::make_shared<const DynamicsPlots>(*map)
                                                       : nullptr;
        },
        [this](const std::shared_ptr<const DynamicsPlots>& plots) {
            plots_ = plots;
            still_ = {};
            update();
        });
}

void DynamicsView::setTime(double timeS) {
    timeS_ = timeS;
    update();
}

void DynamicsView::drawStillParts() {
    still_ = QPixmap(size() * devicePixelRatioF());
    still_.setDevicePixelRatio(devicePixelRatioF());
    still_.fill(colours::canvas);
    QPainter painter(&still_);
    plots_->paint(painter, size());
}

void DynamicsView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (!plots_) {
        painter.fillRect(rect(), colours::canvas);
        painter.setPen(colours::quietText);
        painter.drawText(rect(), Qt::AlignCenter,
                         tr("This map holds no hidden state. Run FibMap to get one."));
        return;
    }
    if (still_.size() != size() * devicePixelRatioF())
        drawStillParts();
    painter.drawPixmap(0, 0, still_);
    painter.setRenderHint(QPainter::Antialiasing);
    recurrenceFrame().paintCursor(painter, timeS_);
    const Index frame = plots_->timeline.nearestSample(timeS_);
    if (const QPolygonF lately =
            plots_->path({frame - plots_->timeline.samplesIn(0.2), frame + 1}, size());
        !lately.empty()) {
        painter.setPen(QPen(colours::accent, 1.5));
        painter.drawPolyline(lately);
        painter.setBrush(colours::text);
        painter.drawEllipse(lately.back(), 4, 4);
    }
}

void DynamicsView::mousePressEvent(QMouseEvent* event) {
    mouseMoveEvent(event);
}

void DynamicsView::mouseMoveEvent(QMouseEvent* event) {
    if (!plots_)
        return;
    const QPointF at = event->position();
    if (recurrenceFrame().area.contains(at)) {
        emit scrubbed(recurrenceFrame().xAt(at.x()));
    } else if (pathFrame().area.contains(at)) {
        const QPolygonF points = plots_->path({0, plots_->plane.points.rows()}, size());
        const auto nearest = std::ranges::min_element(
            points, {}, [&](const QPointF& point) { return QLineF(point, at).length(); });
        emit scrubbed(plots_->timeline.timeS(nearest - points.begin()));
    }
}

} // namespace atrialab
