#include "ui/workspaces/rating/sheet_view.h"

#include "rating/drawing/phase_picture.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/synthesis/ecg/ecg_paper.h"

#include <QMouseEvent>
#include <QPainter>

namespace atrialab {
namespace {

const QColor calliperBlue(0x0b, 0x6b, 0xcb);

} // namespace

void paintPhaseSheet(QPainter& painter, const rating::Tracing& tracing, Index frame,
                     int pixelsPerMm) {
    const auto pixels = rating::phasePicture(tracing, frame, pixelsPerMm);
    const QImage image(reinterpret_cast<const uchar*>(pixels.data()),
                       static_cast<int>(pixels.cols()), static_cast<int>(pixels.rows()),
                       QImage::Format_RGB32);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(QRectF(0, 0, rating::phaseSheetWidthMm, rating::phaseSheetHeightMm),
                      image.copy());
}

SheetView::SheetView() {
    setMinimumSize(200, 120);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setCursor(Qt::CrossCursor);
}

void SheetView::setTracing(rating::ItemKind kind, const rating::Tracing& tracing) {
    tracing_ = tracing;
    sheet_ = sheetOf(kind, tracing);
    zoom_ = 1;
    callipersMm_.reset();
    setAccessibleDescription({});
    showFrame(0);
    update();
}

void SheetView::clear() {
    tracing_ = {};
    update();
}

void SheetView::showFrame(Index frame) {
    if (tracing_.wall.size() == 0)
        return;
    const Index count = tracing_.values.rows();
    frame_ = (frame % count + count) % count;
    setAccessibleDescription(
        tr("%1 ms").arg(1000 * Timeline{rating::phaseRateHz}.secondsIn(frame_)));
    update();
}

double SheetView::pixelsPerMm() const {
    return zoom_ * std::min(width() / sizeMm().x(), height() / sizeMm().y());
}

/// Centred along a side that fits, and never so far off that the sheet leaves a gap.
QPointF SheetView::origin() const {
    const auto along = [&](double room, double lengthMm, double middleMm) {
        const double spare = room - lengthMm * pixelsPerMm();
        return spare >= 0 ? spare / 2 : std::clamp(room / 2 - middleMm * pixelsPerMm(), spare, 0.0);
    };
    return {along(width(), sizeMm().x(), middleMm_.x()),
            along(height(), sizeMm().y(), middleMm_.y())};
}

void SheetView::hold(QPointF placeMm, QPointF pixel) {
    middleMm_ = placeMm + (QRectF(rect()).center() - pixel) / pixelsPerMm();
    update();
}

void SheetView::zoomAt(QPointF pixel, double factor) {
    const QPointF placeMm = placeAt(pixel);
    zoom_ = std::clamp(zoom_ * factor, 1.0, 8.0);
    hold(placeMm, pixel);
}

void SheetView::zoomBy(double factor) {
    zoomAt(QRectF(rect()).center(), factor);
}

void SheetView::wheelEvent(QWheelEvent* event) {
    zoomAt(event->position(), std::pow(1.002, event->angleDelta().y()));
}

void SheetView::mousePressEvent(QMouseEvent* event) {
    pressedMm_ = placeAt(event->position());
    if (event->button() == Qt::LeftButton && std::exchange(callipersMm_, {}))
        setAccessibleDescription({});
    update();
}

void SheetView::mouseMoveEvent(QMouseEvent* event) {
    if (event->buttons() != Qt::LeftButton || sheet_.mmPerS == 0)
        return hold(pressedMm_, event->position());
    callipersMm_ = QRectF(pressedMm_, placeAt(event->position())).normalized();
    const double ms = 1000 * callipersMm_->width() / sheet_.mmPerS;
    QStringList parts{tr("%1 ms").arg(qRound(ms))};
    if (ms >= 100)
        parts << tr("%1/min").arg(qRound(60'000 / ms));
    if (sheet_.mmPerMv > 0)
        parts << tr("%1 mV").arg(callipersMm_->height() / sheet_.mmPerMv, 0, 'f', 2);
    setAccessibleDescription(parts.join(", "));
    update();
}

void SheetView::paintReading(QPainter& painter, QPointF corner) const {
    painter.setFont(pixelFont(13, QFont::DemiBold));
    QRectF box(0, 0, painter.fontMetrics().horizontalAdvance(accessibleDescription()) + 14, 22);
    box.moveTo(std::max(0.0, std::min(corner.x(), width() - box.width())),
               std::max(0.0, std::min(corner.y(), height() - box.height())));
    painter.fillRect(box, calliperBlue);
    painter.setPen(Qt::white);
    painter.drawText(box, Qt::AlignCenter, accessibleDescription());
}

void SheetView::paintEvent(QPaintEvent* /*event*/) {
    if (tracing_.values.size() == 0)
        return;
    QPainter painter(this);
    painter.translate(origin());
    painter.scale(pixelsPerMm(), pixelsPerMm());
    if (tracing_.wall.size() > 0)
        paintPhaseSheet(painter, tracing_, frame_, 4);
    else
        paintPaper(painter, sheet_.paper);
    painter.resetTransform();
    if (tracing_.wall.size() > 0)
        paintReading(painter, origin());
    if (!callipersMm_)
        return;
    const QRectF box(pixelOf(callipersMm_->topLeft()), pixelOf(callipersMm_->bottomRight()));
    painter.setPen(QPen(calliperBlue, 1));
    painter.setBrush(QColor(calliperBlue.red(), calliperBlue.green(), calliperBlue.blue(), 34));
    painter.drawRect(box);
    for (const double x : {box.left(), box.right()})
        painter.drawLine(QLineF(x, box.top() - 24, x, box.bottom() + 24));
    paintReading(painter, box.bottomLeft() + QPointF(0, 26));
}

} // namespace atrialab
