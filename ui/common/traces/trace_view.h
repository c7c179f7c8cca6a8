#pragma once

#include "ui/common/traces/trace_page.h"
#include "ui/common/worker/background.h"

#include <QAbstractScrollArea>

namespace atrialab {

/// A recording's channels, a page of time at once, with a cursor that the mouse moves. Pages are
/// read and drawn on a thread, so a recording may have any length.
class TraceView : public QAbstractScrollArea {
    Q_OBJECT
public:
    TraceView();

    void setRecording(std::shared_ptr<const PagedRecording> recording);
    void setProbe(const std::optional<Probe>& probe);
    void setDetected(const std::shared_ptr<const SurfaceMap>& map);
    void setTime(double timeS);
    void setSweepSpeed(double mmPerS);

    /// Zero makes each trace fill its row.
    void setUnitsPerRow(double units);

    void setFilters(const TraceFilters& filters);
    /// With a value, the user can leave channels out.
    void setLeftOut(const std::optional<ChannelNames>& names);

    /// While on, or with Shift, a drag measures time and does not scrub.
    void setCallipers(bool on);
    QString callipersInWords() const;

    /// The page that is on screen, which may be a moment behind.
    const TracePage& shownPage() const { return shown_; }

signals:
    void scrubbed(double timeS);
    void leftOutChanged(const atrialab::ChannelNames& names);
    void failed(const QString& cause);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void scrollContentsBy(int dx, int dy) override;

private:
    enum class Drag { None, Cursor, Callipers };

    void redraw();
    void paintCallipers(QPainter& painter) const;

    Background drawing_{this, Background::Overtaken::Deliver};
    TracePage wanted_;
    TracePage shown_;
    QImage image_; ///< Of `shown_`, without the cursor, so that playing redraws no trace.
    double timeS_ = 0;
    bool measuring_ = false;
    Drag drag_ = Drag::None;
    std::optional<std::pair<double, double>> callipersS_;
};

} // namespace atrialab
