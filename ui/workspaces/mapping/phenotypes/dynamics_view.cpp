#include "ui/workspaces/mapping/phenotypes/dynamics_view.h"

#include "mapping/layers/dynamics.h"
#include "ui/common/style/origin_badges.h"
#include "ui/common/style/theme.h"
#include "ui/common/viewer/colour_scale.h"

#include <QMouseEvent>
#include <QPainter>

namespace atrialab {

struct DynamicsView::Plots {
    explicit Plots(const SurfaceMap& map)
        : plane(map.hiddenStates), timeline(map.timeline),
          sourceOrigin(map.sourceOrigin), time{timeline.startS, timeline.timeS(map.frameCount()),
                                               tr("Time (s)")} {
        for (const Index axis : {0, 1}) {
            const Eigen::VectorXf along = plane.points.col(axis);
            axes[axis] = Axis::around(
                {along.minCoeff(), along.maxCoeff()},
                tr("Axis %1 (%2%)").arg(axis + 1).arg(qRound(100 * plane.shares[axis])));
        }
        const Eigen::MatrixXf distances = Recurrence(map.hiddenStates, 600).distances;
        const auto size = static_cast<int>(distances.rows());
        recurrence = QImage(size, size, QImage::Format_RGB32);
        for (int y = 0; y < size; ++y)
            for (int x = 0; x < size; ++x)
                recurrence.setPixelColor(x, size - 1 - y,
                                         risingColour(std::max(0.0, 1 - distances(x, y) / 1.5)));
    }

    PrincipalPlane plane;
    Timeline timeline;
    Origin sourceOrigin;
    Axis time;
    std::array<Axis, 2> axes;
    QImage recurrence;
};

void DynamicsView::setMap(std::shared_ptr<const SurfaceMap> map) {
    plots_.reset();
    update();
    computing_.run(
        [map = std::move(map)] {
            return map && map->hiddenStates.size() > 0 ? std::make_shared<const Plots>(*map)
                                                       : nullptr;
        },
        [this](const std::shared_ptr<const Plots>& plots) {
            plots_ = plots;
            still_ = {};
            update();
        });
}

void DynamicsView::setTime(double timeS) {
    timeS_ = timeS;
    update();
}

PlotFrame DynamicsView::pathFrame() const {
    return {PlotFrame::areaWithin({0, 0, 0.38 * width(), 1.0 * height()}), plots_->axes[0],
            plots_->axes[1]};
}

PlotFrame DynamicsView::recurrenceFrame() const {
    QRectF area = PlotFrame::areaWithin({0.38 * width(), 0, 0.35 * width(), 1.0 * height()});
    area.setWidth(std::min(area.width(), 1.3 * area.height()));
    return {area, plots_->time, plots_->time};
}

QPolygonF DynamicsView::path(Span frames) const {
    const PlotFrame plot = pathFrame();
    QPolygonF points;
    for (Index frame = std::max<Index>(0, frames.first);
         frame < std::min(frames.end, plots_->plane.points.rows()); ++frame)
        points << plot.pixelOf(plots_->plane.points(frame, 0), plots_->plane.points(frame, 1));
    return points;
}

void DynamicsView::drawStillParts() {
    still_ = QPixmap(size() * devicePixelRatioF());
    still_.setDevicePixelRatio(devicePixelRatioF());
    still_.fill(colours::canvas);
    QPainter painter(&still_);
    painter.setFont(pixelFont(11));
    const PlotFrame recurrence = recurrenceFrame();
    pathFrame().paintAxes(painter);
    recurrence.paintAxes(painter);
    painter.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
    painter.drawImage(recurrence.area, plots_->recurrence);
    painter.setPen(QPen(colours::unsupported, 0));
    painter.drawPolyline(path({0, plots_->plane.points.rows()}));

    const QRectF words(QPointF(recurrence.area.right() + 18, 10), QPointF(width() - 10, height()));
    paintOriginBadges(painter, words.topLeft(), Origin::Imputed, plots_->sourceOrigin);
    painter.setPen(colours::quietText);
    painter.drawText(
        words.adjusted(0, 26, 0, 0), Qt::TextWordWrap,
        tr("Left: FibMap's hidden state along its two main axes; a regular rhythm is a loop.\n\n"
           "Right: yellow where the states at two times are alike; a regular rhythm gives unbroken "
           "diagonals."));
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
    if (const QPolygonF lately = path({frame - plots_->timeline.samplesIn(0.2), frame + 1});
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
        const QPolygonF points = path({0, plots_->plane.points.rows()});
        const auto nearest = std::ranges::min_element(
            points, {}, [&](const QPointF& point) { return QLineF(point, at).length(); });
        emit scrubbed(plots_->timeline.timeS(nearest - points.begin()));
    }
}

} // namespace atrialab
