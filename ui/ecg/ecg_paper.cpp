#include "ui/ecg/ecg_paper.h"

#include <QPainter>

namespace atrialab {
namespace {

const QColor paperInk(0x16, 0x16, 0x1a);

void paintPaperGrid(QPainter& painter, int everyMm, const QColor& colour, double widthMm) {
    // A line thinner than a pixel would fade unevenly.
    const double pixelMm = 1 / std::abs(painter.deviceTransform().m11());
    if (everyMm < 2.5 * pixelMm)
        return;
    painter.setPen(QPen(colour, std::max(widthMm, 0.7 * pixelMm)));
    for (int x = 0; x <= paperWidthMm; x += everyMm)
        painter.drawLine(QLineF(x, 0, x, paperHeightMm));
    for (int y = 0; y <= paperHeightMm; y += everyMm)
        painter.drawLine(QLineF(0, y, paperWidthMm, y));
}

void paintPaperLine(QPainter& painter, const PaperLine& line) {
    // Segment by segment: stroking one long, jagged path is many times slower.
    for (std::size_t next = 1; next < line.size(); ++next)
        painter.drawLine(
            QLineF(line[next - 1].x(), line[next - 1].y(), line[next].x(), line[next].y()));
}

/// Fonts come in whole pixels, so text is set large and scaled down.
void paintPaperText(QPainter& painter, const PaperPoint& start, const QString& text, bool bold) {
    constexpr double mmPerPixel = 0.1;
    painter.save();
    painter.translate(start.x(), start.y());
    painter.scale(mmPerPixel, mmPerPixel);
    QFont font = painter.font();
    font.setPixelSize(36);
    font.setBold(bold);
    painter.setFont(font);
    painter.drawText(QPointF(), text);
    painter.restore();
}

} // namespace

void paintEcgPaper(QPainter& painter, const Frames& millivolts, const QString& heading) {
    const QRectF sheet(0, 0, paperWidthMm, paperHeightMm);
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setClipRect(sheet, Qt::IntersectClip);
    painter.fillRect(sheet, QColor(0xff, 0xfb, 0xf8));
    paintPaperGrid(painter, 1, QColor(0xf9, 0xd9, 0xd6), 0.08);
    paintPaperGrid(painter, 5, QColor(0xee, 0xa0, 0x9c), 0.18);

    painter.setPen(QPen(paperInk, 0.3, Qt::SolidLine, Qt::RoundCap));
    for (const PaperLine& pulse : calibrationPulses())
        paintPaperLine(painter, pulse);
    for (const PaperStrip& strip : paperStrips()) {
        paintPaperLine(painter, paperTrace(strip, millivolts));
        paintPaperText(painter, strip.label, QString::fromStdString(nameOf(strip.lead)), true);
        if (strip.samples.first > 0)
            for (const double side : {-1, 1})
                paintPaperLine(painter, {strip.start + PaperPoint(0, 2 * side),
                                         strip.start + PaperPoint(0, 5 * side)});
    }
    paintPaperText(painter, {3, 6}, heading, true);
    paintPaperText(painter, {3, paperHeightMm - 3}, paperScaleNote, false);
    painter.restore();
}

} // namespace atrialab
