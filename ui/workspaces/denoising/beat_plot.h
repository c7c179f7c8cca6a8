#pragma once

#include "study/arrays.h"
#include "study/origin.h"
#include "ui/common/plots/plot_frame.h"

#include <QWidget>
#include <optional>

namespace atrialab {

/// A stretch of signal as it came, filtered and denoised, with what was removed beneath.
class BeatPlot : public QWidget {
    Q_OBJECT
public:
    struct Shade {
        Span samples;
        QString text;
        bool filled = false; ///< The denoised trace is a guess here.
    };
    struct Content {
        Timeline timeline;
        QString timeTitle;
        QString unit;
        Origin origin = Origin::Measured;
        Signal raw;
        Signal filtered;
        Signal denoised;
        Signal truth; ///< Empty unless it is known.
        std::vector<Shade> shades;
        double endMs = notMeasured; ///< At APD90; its line can be dragged.
        double endMarginMs = notMeasured;
    };

    BeatPlot();

    void setContent(Content content);
    const Content& content() const { return content_; }

    QPointF pixelOfEnd() const;

signals:
    void endMoved(double ms);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    void paintTrace(QPainter& painter, const PlotFrame& frame, const Signal& signal, Span samples,
                    const QPen& pen) const;
    void paintDenoised(QPainter& painter, const PlotFrame& frame) const;
    void paintShades(QPainter& painter, const PlotFrame& frame) const;
    void paintKey(QPainter& painter) const;
    void paintEnd(QPainter& painter, const PlotFrame& frame) const;
    PlotFrame upperFrame() const;
    bool isOnEnd(const QPointF& pixel) const;
    double msOf(Index sample) const { return 1000 * content_.timeline.timeS(sample); }

    Content content_;
    std::optional<double> grabbedMs_; ///< Where the end was when a drag began.
};

} // namespace atrialab
