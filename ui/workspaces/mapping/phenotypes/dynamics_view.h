#pragma once

#include "study/surface_map.h"
#include "ui/common/plots/plot_frame.h"
#include "ui/common/worker/background.h"
#include "ui/workspaces/mapping/phenotypes/dynamics_plots.h"

#include <QPixmap>
#include <QWidget>

namespace atrialab {

/// The path of FibMap's hidden state through a recording, and its recurrence plot. Both show the
/// clock, and a click on either sets it.
class DynamicsView : public QWidget {
    Q_OBJECT
public:
    DynamicsView();

    void setMap(std::shared_ptr<const SurfaceMap> map);
    void setTime(double timeS);

    /// These need hidden states.
    PlotFrame pathFrame() const { return plots_->pathFrame(size()); }
    PlotFrame recurrenceFrame() const { return plots_->recurrenceFrame(size()); }

signals:
    void scrubbed(double timeS);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    void drawStillParts();

    std::shared_ptr<const DynamicsPlots> plots_;
    QPixmap still_; ///< All but the clock; null when outdated.
    double timeS_ = 0;
    Background computing_{this};
};

} // namespace atrialab
