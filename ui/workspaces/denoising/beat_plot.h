#pragma once

#include "study/arrays.h"
#include "study/origin.h"
#include "ui/common/plots/plot_frame.h"

#include <QWidget>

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
    };

    BeatPlot();

    void setContent(Content content);
    const Content& content() const { return content_; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void paintTrace(QPainter& painter, const PlotFrame& frame, const Signal& signal, Span samples,
                    const QPen& pen) const;
    void paintDenoised(QPainter& painter, const PlotFrame& frame) const;
    void paintShades(QPainter& painter, const PlotFrame& frame) const;
    void paintKey(QPainter& painter) const;
    double msOf(Index sample) const { return 1000 * content_.timeline.timeS(sample); }

    Content content_;
};

} // namespace atrialab
