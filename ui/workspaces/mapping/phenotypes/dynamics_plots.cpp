#include "ui/workspaces/mapping/phenotypes/dynamics_plots.h"

#include "ui/common/style/origin_badges.h"
#include "ui/common/style/theme.h"
#include "ui/common/viewer/colour_scale.h"

#include <QPainter>

namespace atrialab {

DynamicsPlots::DynamicsPlots(const SurfaceMap& map)
    : plane(map.hiddenStates), timeline(map.timeline),
      sourceOrigin(map.sourceOrigin), time{timeline.startS, timeline.timeS(map.frameCount()),
                                           QObject::tr("Time (s)")} {
    for (const Index axis : {0, 1}) {
        const Eigen::VectorXf along = plane.points.col(axis);
        axes[axis] = Axis::around(
            {along.minCoeff(), along.maxCoeff()},
            QObject::tr("Axis %1 (%2%)").arg(axis + 1).arg(qRound(100 * plane.shares[axis])));
    }
    const Eigen::MatrixXf distances = Recurrence(map.hiddenStates, 600).distances;
    const auto size = static_cast<int>(distances.rows());
    recurrence = QImage(size, size, QImage::Format_RGB32);
    for (int y = 0; y < size; ++y)
        for (int x = 0; x < size; ++x)
            recurrence.setPixelColor(x, size - 1 - y,
                                     risingColour(std::max(0.0, 1 - distances(x, y) / 1.5)));
}

PlotFrame DynamicsPlots::pathFrame(const QSizeF& size) const {
    return {PlotFrame::areaWithin({0, 0, 0.38 * size.width(), size.height()}), axes[0], axes[1]};
}

PlotFrame DynamicsPlots::recurrenceFrame(const QSizeF& size) const {
    QRectF area =
        PlotFrame::areaWithin({0.38 * size.width(), 0, 0.35 * size.width(), size.height()});
    area.setWidth(std::min(area.width(), 1.3 * area.height()));
    return {area, time, time};
}

QPolygonF DynamicsPlots::path(Span frames, const QSizeF& size) const {
    const PlotFrame plot = pathFrame(size);
    QPolygonF points;
    for (Index frame = std::max<Index>(0, frames.first);
         frame < std::min(frames.end, plane.points.rows()); ++frame)
        points << plot.pixelOf(plane.points(frame, 0), plane.points(frame, 1));
    return points;
}

void DynamicsPlots::paint(QPainter& painter, const QSizeF& size) const {
    painter.setFont(pixelFont(11));
    const PlotFrame square = recurrenceFrame(size);
    pathFrame(size).paintAxes(painter);
    square.paintAxes(painter);
    painter.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
    painter.drawImage(square.area, recurrence);
    painter.setPen(QPen(colours::quietText, 0.6));
    painter.drawPolyline(path({0, plane.points.rows()}, size));

    const QRectF words(QPointF(square.area.right() + 18, 10),
                       QPointF(size.width() - 10, size.height()));
    paintOriginBadges(painter, words.topLeft(), Origin::Imputed, sourceOrigin);
    painter.setPen(colours::quietText);
    painter.drawText(
        words.adjusted(0, 26, 0, 0), Qt::TextWordWrap,
        QObject::tr(
            "Left: FibMap's hidden state along its two main axes; a regular rhythm is a loop.\n\n"
            "Right: yellow where the states at two times are alike; a regular rhythm gives "
            "unbroken "
            "diagonals."));
}

} // namespace atrialab
