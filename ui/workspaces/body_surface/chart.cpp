#include "ui/workspaces/body_surface/chart.h"

#include "ui/common/plots/plot_export.h"
#include "ui/common/style/theme.h"
#include "ui/common/viewer/colour_scale.h"

#include <QPainter>

namespace atrialab {

Chart::Chart(const char* name, const QString& title) {
    setObjectName(name);
    setAccessibleName(title);
    offerPlotExport(*this);
    setMinimumSize(170, 120);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
}

void Chart::setPainting(Painting painting) {
    painting_ = std::move(painting);
    setAccessibleDescription({});
    update();
}

void Chart::setEmpty(const QString& reason) {
    setPainting({});
    setAccessibleDescription(reason);
}

void Chart::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), colours::canvas);
    painter.setPen(colours::text);
    painter.setFont(pixelFont(12, QFont::DemiBold));
    painter.drawText(QPointF(9, 18), accessibleName());
    painter.setFont(pixelFont(11));
    painter.setPen(colours::quietText);
    if (painting_)
        painting_(painter, PlotFrame::areaWithin(rect().adjusted(0, 20, 0, 0)));
    else
        painter.drawText(rect().adjusted(16, 24, -16, -8), Qt::AlignCenter | Qt::TextWordWrap,
                         accessibleDescription());
}

QColor rhythmColour(RhythmClass rhythm) {
    constexpr std::array<std::size_t, rhythmClassCount> categories{0, 3, 1};
    return rhythm == RhythmClass::Unknown
               ? colours::unsupported
               : categoryColour(categories[static_cast<std::size_t>(rhythm)]);
}

QString rhythmTitle(RhythmClass rhythm) {
    return QStringList{QObject::tr("Sinus"), QObject::tr("AF, fibrosis"), QObject::tr("AF, rotors"),
                       QObject::tr("Unknown")}
        .at(static_cast<int>(rhythm));
}

void paintRhythmKey(QPainter& painter, QPointF bottomRight) {
    for (int index = rhythmClassCount - 1; index >= 0; --index) {
        const auto rhythm = static_cast<RhythmClass>(index);
        bottomRight.rx() -= painter.fontMetrics().horizontalAdvance(rhythmTitle(rhythm));
        painter.setPen(colours::quietText);
        painter.drawText(bottomRight, rhythmTitle(rhythm));
        painter.fillRect(QRectF(bottomRight + QPointF(-12, -8), QSizeF(8, 8)),
                         rhythmColour(rhythm));
        bottomRight.rx() -= 21;
    }
}

} // namespace atrialab
