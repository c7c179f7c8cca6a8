#pragma once

#include "ui/common/plots/plot_frame.h"
#include "ui/workspaces/mapping/annotate/track_editor.h"

#include <QAbstractScrollArea>

namespace atrialab {

/// Every track as a bar over time, in lanes by author, with its key frames. A click selects a
/// track and moves the clock; Ctrl and the wheel zoom.
class TrackTimeline : public QAbstractScrollArea {
    Q_OBJECT
public:
    explicit TrackTimeline(TrackEditor& editor);

    /// In the viewport; empty for a track that is not shown.
    QRectF barOf(const TrackId& id) const;

signals:
    void scrubbed(double timeS);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    bool viewportEvent(QEvent* event) override;

private:
    struct Bar {
        ShownTrack shown;
        int lane = 0;
    };

    void arrange();
    PlotFrame frame() const;
    QRectF areaOf(const Bar& bar, const PlotFrame& plot) const;
    const Bar* barAt(const QPointF& pixel) const;
    void paintBar(QPainter& painter, const Bar& bar, const PlotFrame& plot) const;

    TrackEditor& editor_;
    std::vector<Bar> bars_;
    std::vector<std::pair<int, std::string>> authorLanes_; ///< Each author's first.
    double pageS_ = 20;
};

} // namespace atrialab
