#include "ui/common/style/origin_badges.h"

#include "ui/common/style/theme.h"

#include <QPainter>

namespace atrialab {

QColor colourOf(Origin origin) {
    if (origin == Origin::Measured)
        return colours::text;
    return origin == Origin::Imputed ? colours::caution : QColor(0xc3, 0xa6, 0xff);
}

QStringList badgeTexts(Origin origin, Origin sourceOrigin) {
    QStringList texts{QString::fromStdString(nameOf(origin)).toUpper()};
    if (origin == Origin::Imputed)
        texts << QString::fromStdString("from " + nameOf(sourceOrigin) + " data").toUpper();
    return texts;
}

QPointF paintOriginBadges(QPainter& painter, QPointF topLeft, Origin origin, Origin sourceOrigin) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(pixelFont(11, QFont::Bold));
    for (const QString& text : badgeTexts(origin, sourceOrigin)) {
        const QRectF badge(topLeft, QSizeF(painter.fontMetrics().horizontalAdvance(text) + 12, 19));
        painter.setPen(Qt::NoPen);
        painter.setBrush(colourOf(std::exchange(origin, sourceOrigin)));
        painter.drawRoundedRect(badge, 4, 4);
        painter.setPen(colours::canvas);
        painter.drawText(badge, Qt::AlignCenter, text);
        topLeft.rx() += badge.width() + 5;
    }
    painter.restore();
    return topLeft;
}

} // namespace atrialab
