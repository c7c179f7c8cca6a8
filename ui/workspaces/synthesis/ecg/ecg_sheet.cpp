#include "ui/workspaces/synthesis/ecg/ecg_sheet.h"

#include "ui/common/style/origin_badges.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/synthesis/ecg/ecg_export.h"
#include "ui/workspaces/synthesis/ecg/ecg_paper.h"

#include <QPainter>

namespace atrialab {

void EcgSheet::setEcg(const Ecg& ecg) {
    ecg_ = ecg;
    setAccessibleDescription(headingOf(ecg));
    update();
}

void EcgSheet::paintEvent(QPaintEvent* /*event*/) {
    constexpr double badgeRoom = 28;
    QPainter painter(this);
    painter.fillRect(rect(), colours::canvas);
    const QRectF room = QRectF(rect()).adjusted(12, 10 + badgeRoom, -12, -12);
    if (!ecg_ || room.isEmpty())
        return;
    QRectF sheet({}, QSizeF(paperWidthMm, paperHeightMm).scaled(room.size(), Qt::KeepAspectRatio));
    sheet.moveCenter(room.center());
    const QPointF afterBadge = paintOriginBadges(painter, sheet.topLeft() - QPointF(0, badgeRoom),
                                                 ecg_->origin, ecg_->origin);
    painter.setPen(colours::quietText);
    painter.drawText(QRectF(afterBadge + QPointF(4, 0), sheet.topRight() - QPointF(0, 9)),
                     Qt::AlignVCenter,
                     (ecg_->origin == Origin::Synthetic ? tr("The labels are what was asked for. ")
                                                        : QString()) +
                         tr("Intervals are automatic, from 100 samples a second. The score says "
                            "how real it looks to a network."));
    painter.translate(sheet.topLeft());
    painter.scale(sheet.width() / paperWidthMm, sheet.width() / paperWidthMm);
    paintEcgPaper(painter, ecg_->millivolts, accessibleDescription());
}

} // namespace atrialab
