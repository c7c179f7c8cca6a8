#pragma once

#include "study/recording.h"

#include <QAbstractScrollArea>

namespace atrialab {

/// A recording's channels, a page of time at once, with a cursor that the mouse moves.
/// Samples that count as not measured are dimmed.
class TraceView : public QAbstractScrollArea {
    Q_OBJECT
public:
    TraceView();

    void setRecording(std::shared_ptr<const Recording> recording);
    void setTime(double timeS);

signals:
    void scrubbed(double timeS);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    QRect plotArea() const;
    double timeAt(double x) const;
    double xAt(double timeS) const;
    void updateScrollRange();
    void drawPage();
    void drawAxis(QPainter& painter) const;
    void drawChannel(QPainter& painter, const Channel& channel, const QRect& row) const;

    std::shared_ptr<const Recording> recording_;
    double timeS_ = 0;
    double pageStartS_ = 0;
    QPixmap page_; ///< Without the cursor, so that playing redraws no trace; null when outdated.
};

} // namespace atrialab
