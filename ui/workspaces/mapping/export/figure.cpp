#include "ui/workspaces/mapping/export/figure.h"

#include "ui/common/style/theme.h"

#include <QPainter>

namespace atrialab {

void TilePainter::paint(QPainter& painter, const QRectF& area, const Tile& tile, double timeS,
                        double pixelsPerUnit) {
    view_.setColouring(tile.legend.colouring);
    view_.setDisplay(display_);
    view_.setViewpoint(tile.legend.viewpoint);
    view_.setTracks(tile.tracks);
    view_.setMarks(tile.marks);
    view_.setTime(timeS);
    // Beyond this, graphics drivers run out of room; a mesh has no finer detail anyway.
    constexpr double mostPixels = 6000;
    const double scale =
        std::min(pixelsPerUnit, mostPixels / std::max(area.width(), area.height()));
    const QImage wall = view_.snapshot(area.size(), (area.size() * scale).toSize());
    if (wall.isNull())
        throw Error("the graphics driver could not draw a picture of this size");
    painter.save();
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(area, wall.convertToFormat(QImage::Format_RGB32));
    painter.translate(area.topLeft());
    painter.setClipRect(QRectF({}, area.size()));
    Legend legend = view_.legend();
    legend.title = tile.legend.title;
    legend.paint(painter, area.size());
    painter.restore();
}

QImage drawFigure(TilePainter& tilePainter, const std::vector<Tile>& tiles, const QSize& pixels,
                  double timeS, const QString& footnote) {
    QImage image(pixels, QImage::Format_RGB32);
    if (image.isNull())
        throw Error("there is not enough memory for a picture of {} by {} pixels", pixels.width(),
                    pixels.height());
    const auto ink = [&](const QColor& colour) {
        return tilePainter.onWhite() ? onPaper(colour) : colour;
    };
    image.fill(ink(colours::line));
    const auto count = static_cast<int>(tiles.size());
    const int columns = count == 4 ? 2 : (pixels.width() >= pixels.height() ? count : 1);
    const int rows = count / columns;
    // Text grows with the picture, and a tile always has room for its legend.
    const double scale = std::min(pixels.width() / std::max(560.0, 330.0 * columns),
                                  pixels.height() / (200.0 + 250 * rows));
    const QSizeF size = QSizeF(pixels) / scale;
    QPainter painter(&image);
    painter.scale(scale, scale);

    painter.setFont(pixelFont(10));
    const QString text = QObject::tr("At %1 s. %2").arg(timeS, 0, 'f', 3).arg(footnote);
    const QRectF room(9, 0, size.width() - 18, size.height() - 5);
    const int flags = static_cast<int>(Qt::AlignBottom) | Qt::TextWordWrap;
    // Measured with the widest digits, so that the layout stays still in an animation.
    const double top = painter.boundingRect(room, flags, "At 0000.000 s. " + footnote).top() - 5;
    painter.fillRect(QRectF(0, top, size.width(), size.height()), ink(colours::canvas));
    painter.setPen(ink(colours::quietText));
    painter.drawText(room, flags, text);

    const QSizeF cell((size.width() + 1) / columns, top / rows);
    for (int index = 0; index < count; ++index) {
        const int row = index / columns;
        const QRectF area(QPointF(index % columns * cell.width(), row * cell.height()),
                          cell - QSizeF(1, 1));
        // Twice the pixels, which then smooth the edges.
        tilePainter.paint(painter, area, tiles[index], timeS, 2 * scale);
    }
    return image;
}

} // namespace atrialab
