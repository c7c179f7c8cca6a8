#pragma once

#include "rating/drawing/sheet.h"

#include <QWidget>

namespace atrialab {

/// With a millimetre as the painter's unit.
void paintPhaseSheet(QPainter& painter, const rating::Tracing& tracing, Index frame,
                     int pixelsPerMm);

/// One tracing, as large as fits. The wheel zooms, the right button pans, and the left one drags
/// callipers, whose reading is also the accessible description.
class SheetView : public QWidget {
    Q_OBJECT
public:
    SheetView();

    void setTracing(rating::ItemKind kind, const rating::Tracing& tracing);
    void clear();

    /// Of a phase map; any number wraps around.
    void showFrame(Index frame);
    void zoomBy(double factor);
    QPointF pixelOf(QPointF placeMm) const { return placeMm * pixelsPerMm() + origin(); }

protected:
    void paintEvent(QPaintEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    QPointF sizeMm() const { return {sheet_.paper.widthMm, sheet_.paper.heightMm}; }
    double pixelsPerMm() const;
    QPointF origin() const;
    QPointF placeAt(QPointF pixel) const { return (pixel - origin()) / pixelsPerMm(); }
    void hold(QPointF placeMm, QPointF pixel);
    void zoomAt(QPointF pixel, double factor);
    void paintReading(QPainter& painter, QPointF corner) const;

    rating::Tracing tracing_;
    rating::Sheet sheet_{{1, 1}};
    Index frame_ = 0;
    double zoom_ = 1;
    QPointF middleMm_;
    QPointF pressedMm_;
    std::optional<QRectF> callipersMm_;
};

} // namespace atrialab
