#include "ui/workspaces/synthesis/ecg/ecg_paper.h"

#include <QPainter>

namespace atrialab {
namespace {

const QColor paperInk(0x16, 0x16, 0x1a);

void paintPaperGrid(QPainter& painter, const QRectF& sheet, int everyMm, const QColor& colour,
                    double widthMm) {
    // A line thinner than a pixel would fade unevenly.
    const double pixelMm = 1 / std::abs(painter.deviceTransform().m11());
    if (everyMm < 2.5 * pixelMm)
        return;
    painter.setPen(QPen(colour, std::max(widthMm, 0.7 * pixelMm)));
    for (int x = 0; x <= sheet.width(); x += everyMm)
        painter.drawLine(QLineF(x, 0, x, sheet.height()));
    for (int y = 0; y <= sheet.height(); y += everyMm)
        painter.drawLine(QLineF(0, y, sheet.width(), y));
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

void paintPaper(QPainter& painter, const Paper& paper) {
    const QRectF sheet(0, 0, paper.widthMm, paper.heightMm);
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setClipRect(sheet, Qt::IntersectClip);
    painter.fillRect(sheet, QColor(0xff, 0xfb, 0xf8));
    paintPaperGrid(painter, sheet, 1, QColor(0xf9, 0xd9, 0xd6), 0.08);
    paintPaperGrid(painter, sheet, 5, QColor(0xee, 0xa0, 0x9c), 0.18);

    painter.setPen(QPen(paperInk, 0.3, Qt::SolidLine, Qt::RoundCap));
    for (const PaperLine& line : paper.lines)
        paintPaperLine(painter, line);
    for (const PaperLabel& label : paper.labels)
        paintPaperText(painter, label.start, QString::fromStdString(label.text), label.bold);
    painter.restore();
}

void paintEcgPaper(QPainter& painter, const Frames& millivolts, const QString& heading) {
    Paper paper = ecgPaper(millivolts);
    paper.labels.push_back({{3, 6}, heading.toStdString(), true});
    paintPaper(painter, paper);
}

} // namespace atrialab
