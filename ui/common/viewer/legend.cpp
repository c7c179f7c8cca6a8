#include "ui/common/viewer/legend.h"

#include "ui/common/style/origin_badges.h"
#include "ui/common/style/theme.h"

#include <QPainter>

namespace atrialab {
namespace {

/// The theme's colours, or those for paper.
struct Ink {
    bool onWhite = false;

    QColor operator()(const QColor& colour) const { return onWhite ? onPaper(colour) : colour; }
};

/// Points at the ends of a scale that some values may lie beyond.
void paintOpenEnds(QPainter& painter, const QRectF& bar, const ColourScale& scale) {
    if (scale.bounded)
        return;
    const auto paintEnd = [&](double y, double length, double share) {
        painter.setPen(Qt::NoPen);
        painter.setBrush(scale.colourAt(share));
        painter.drawPolygon(
            QPolygonF({{bar.left(), y}, {bar.center().x(), y + length}, {bar.right(), y}}));
    };
    paintEnd(bar.top() - 1, -6, 1);
    if (scale.axis.low != 0)
        paintEnd(bar.bottom() + 1, 6, 0);
}

void paintColourBar(QPainter& painter, const QSizeF& size, const ColourScale& scale, Ink ink) {
    const double height = std::clamp(size.height() - 110, 40.0, 220.0);
    const QRectF bar(size.width() - 58, (size.height() - height) / 2, 11, height);
    QImage strip(1, 512, QImage::Format_RGB32);
    for (int row = 0; row < strip.height(); ++row) {
        double share = 1 - (row + 0.5) / strip.height();
        if (scale.bandShare > 0)
            share = std::min(1.0, (std::floor(share / scale.bandShare) + 0.5) * scale.bandShare);
        strip.setPixelColor(0, row, scale.colourAt(share));
    }
    painter.drawImage(bar, strip);
    paintOpenEnds(painter, bar, scale);
    if (const double share = scale.axis.shareOf(scale.threshold.value_or(notMeasured));
        share > 0 && share < 1)
        painter.fillRect(QRectF(bar.left(), bar.bottom() - share * height - 1, bar.width(), 2),
                         Qt::black);
    painter.setPen(ink(colours::text));
    const double unitWidth = painter.fontMetrics().horizontalAdvance(scale.axis.title);
    painter.drawText(QPointF(std::min(bar.left(), size.width() - unitWidth - 4), bar.top() - 12),
                     scale.axis.title);
    for (const auto& [value, text] : scale.ticks(height / 32)) {
        const double y = bar.bottom() - scale.axis.shareOf(value) * height;
        painter.drawLine(QLineF(bar.right(), y, bar.right() + 3, y));
        painter.drawText(QRectF(bar.right() + 6, y - 10, 60, 20), Qt::AlignVCenter, text);
    }
}

/// The six directions around a point; those that face away are dim.
void paintOrientation(QPainter& painter, const QPointF& centre, const Viewpoint& viewpoint,
                      const PatientAxes& axes, Ink ink) {
    const std::array<std::pair<const char*, Vec3>, 6> directions{{{"L", axes.left},
                                                                  {"R", -axes.left},
                                                                  {"P", axes.back},
                                                                  {"A", -axes.back},
                                                                  {"S", axes.head},
                                                                  {"I", -axes.head}}};
    painter.setFont(pixelFont(10, QFont::DemiBold));
    for (const auto& [letter, direction] : directions) {
        const double facing = direction.dot(viewpoint.side);
        const QPointF along(direction.dot(viewpoint.right()), -direction.dot(viewpoint.up));
        constexpr double headOn = 0.9;
        if (facing < -headOn)
            continue;
        painter.setPen(ink(facing < -0.4 ? colours::unsupported : colours::text));
        if (facing < headOn)
            painter.drawLine(centre + 8 * along, centre + 15 * along);
        const QPointF middle = centre + (facing < headOn ? 22 : 0) * along;
        painter.drawText(QRectF(middle - QPointF(8, 8), QSizeF(16, 16)), Qt::AlignCenter, letter);
    }
}

/// On a plate, so that it can be read where the wall lies behind it.
void paintNote(QPainter& painter, const QRectF& room, Qt::Alignment alignment, const QString& text,
               const QColor& colour, Ink ink) {
    if (text.isEmpty())
        return;
    const int flags = static_cast<int>(alignment) | Qt::TextWordWrap;
    QColor plate = ink(colours::canvas);
    plate.setAlpha(200);
    painter.fillRect(painter.boundingRect(room, flags, text).adjusted(-3, -1, 3, 1), plate);
    painter.setPen(ink(colour));
    painter.drawText(room, flags, text);
}

/// One that would cover an earlier one is left out.
void paintWallLabels(QPainter& painter, const QSizeF& size, const Legend& legend) {
    const Lens lens(legend.viewpoint, *legend.colouring->viewModel(), size);
    painter.setFont(pixelFont(11));
    QRegion taken;
    for (const WallLabel& label : legend.labels) {
        QRectF box = painter.fontMetrics().boundingRect(label.text).adjusted(-2, 0, 2, 0);
        box.moveCenter(lens.pixelOf(label.position) - QPointF(0, 11));
        if (label.normal.dot(legend.viewpoint.side) < 0.1 ||
            (label.position - lens.cutOrigin()).dot(legend.viewpoint.cutSide) > 0 ||
            taken.intersects(box.toRect()))
            continue;
        taken += box.toRect();
        paintNote(painter, box.adjusted(-9, 0, 9, 0), Qt::AlignCenter, label.text, colours::text,
                  {legend.onWhite});
    }
}

} // namespace

void Legend::paint(QPainter& painter, const QSizeF& size) const {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    const auto [origin, sourceOrigin] = colouring->origins();
    const Ink ink{onWhite};
    paintWallLabels(painter, size, *this);
    paintOriginBadges(painter, {8, 6}, origin, sourceOrigin);
    painter.setFont(pixelFont(12, QFont::DemiBold));
    paintNote(painter, {9, 29, size.width() - 80, 48}, Qt::AlignTop, title, colours::text, ink);
    painter.setFont(pixelFont(11));
    if (const Field* field = colouring->field())
        paintColourBar(painter, size, {*field, settings}, ink);
    paintNote(painter, {9, 0, size.width() - 18, size.height() - 5}, Qt::AlignBottom,
              (colouring->remark(settings) + ' ' + key).trimmed(),
              colouring->field() != nullptr && colouring->greyShare() >= 0.25 ? colours::caution
                                                                              : colours::quietText,
              ink);
    // A flat sheet, such as a movie's, lies in no patient.
    if (const std::vector<Vec3>& places = colouring->viewModel()->wall().vertices;
        std::ranges::any_of(places, [&](const Vec3& place) { return place.z() != places[0].z(); }))
        paintOrientation(painter, {36, size.height() - 56}, viewpoint,
                         colouring->viewModel()->axes(), ink);
    painter.restore();
}

QString Legend::inWords() const {
    const auto [origin, sourceOrigin] = colouring->origins();
    return (badgeTexts(origin, sourceOrigin).join(' ') + ". " + colouring->remark(settings))
        .trimmed();
}

} // namespace atrialab
