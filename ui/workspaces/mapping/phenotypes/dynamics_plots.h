#pragma once

#include "mapping/layers/dynamics.h"
#include "study/surface_map.h"
#include "ui/common/plots/plot_frame.h"

#include <QImage>
#include <QPolygonF>

namespace atrialab {

/// The path of a map's hidden state and its recurrence plot, side by side in any size.
struct DynamicsPlots {
    explicit DynamicsPlots(const SurfaceMap& map);

    PlotFrame pathFrame(const QSizeF& size) const;
    PlotFrame recurrenceFrame(const QSizeF& size) const;
    QPolygonF path(Span frames, const QSizeF& size) const;
    void paint(QPainter& painter, const QSizeF& size) const;

    PrincipalPlane plane;
    Timeline timeline;
    Origin sourceOrigin;
    Axis time;
    std::array<Axis, 2> axes;
    QImage recurrence;
};

} // namespace atrialab
