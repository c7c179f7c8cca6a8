#pragma once

#include "study/study_outline.h"
#include "study/wall_sites.h"
#include "ui/common/plots/plot_frame.h"
#include "ui/common/worker/background.h"

#include <QWidget>

namespace atrialab {

/// A point's electrogram around its reference, with a line at its activation that the mouse moves.
class PointTraceView : public QWidget {
    Q_OBJECT

public:
    PointTraceView();

    void setPoint(const std::shared_ptr<const PagedRecording>& recording,
                  const std::optional<WallSite>& point);
    PlotFrame frame() const { return {PlotFrame::areaWithin(rect()), time_, voltage_}; }

signals:
    void activationChosen(double ms);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    std::vector<QPointF> samples_; ///< In ms and the channel's unit.
    Axis time_;
    Axis voltage_;
    double activationMs_ = notMeasured;
    QString ifEmpty_;
    Background reading_{this};
};

} // namespace atrialab
