#include "ui/common/import/signal_outlines.h"

#include "ui/common/style/theme.h"

#include <QJsonArray>
#include <QPainter>

namespace atrialab {
namespace {

constexpr int outlineRowHeight = 38;
constexpr int outlineAxisHeight = 22;
constexpr int outlineLabelWidth = 150;

void drawSignalOutline(QPainter& painter, const QJsonValue& channel, const QRectF& row) {
    const QJsonArray lows = channel["low"].toArray();
    const QJsonArray highs = channel["high"].toArray();
    double lowest = std::numeric_limits<double>::infinity();
    double highest = -lowest;
    for (qsizetype step = 0; step < lows.size(); ++step) {
        lowest = std::min(lowest, lows[step].toDouble(lowest));
        highest = std::max(highest, highs[step].toDouble(highest));
    }
    const QRectF label(8, row.top(), outlineLabelWidth - 16, row.height());
    painter.setPen(colours::text);
    painter.drawText(label, Qt::AlignTop | Qt::TextSingleLine, channel["name"].toString());
    painter.setPen(colours::quietText);
    painter.drawText(label, Qt::AlignBottom | Qt::TextSingleLine,
                     lowest > highest ? QObject::tr("not measured")
                                      : QObject::tr("%1 to %2 %3")
                                            .arg(lowest, 0, 'g', 3)
                                            .arg(highest, 0, 'g', 3)
                                            .arg(channel["unit"].toString()));

    painter.setPen(colours::accent);
    QPolygonF line;
    for (qsizetype step = 0; step < lows.size(); ++step) {
        if (lows[step].isNull()) {
            painter.drawPolyline(std::exchange(line, {}));
            continue;
        }
        const double x =
            row.left() + row.width() * static_cast<double>(step) / static_cast<double>(lows.size());
        for (const double value : {lows[step].toDouble(), highs[step].toDouble()})
            line << QPointF(x, row.bottom() -
                                   row.height() * (highest > lowest
                                                       ? (value - lowest) / (highest - lowest)
                                                       : 0.5));
    }
    painter.drawPolyline(line);
}

} // namespace

void SignalOutlines::setOutlines(const QJsonObject& outlines) {
    outlines_ = outlines;
    const auto rows = static_cast<int>(outlines["channels"].toArray().size());
    setFixedHeight(rows * outlineRowHeight + outlineAxisHeight + 6);
    setVisible(rows > 0);
    update();
}

void SignalOutlines::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), colours::canvas);
    painter.setRenderHint(QPainter::Antialiasing);
    QRectF row(outlineLabelWidth, 8, width() - outlineLabelWidth - 12, outlineRowHeight - 8);
    const QJsonArray channels = outlines_.value("channels").toArray();
    for (const auto& channel : channels) {
        drawSignalOutline(painter, channel, row);
        row.translate(0, outlineRowHeight);
    }
    const double samples = outlines_.value("samples").toDouble();
    const double rateHz = outlines_.value("rate_hz").toDouble();
    row.setBottom(height());
    painter.setPen(colours::quietText);
    painter.drawText(row, Qt::AlignLeft, "0");
    painter.drawText(row, Qt::AlignRight,
                     rateHz > 0 ? tr("%1 s").arg(samples / rateHz, 0, 'g', 3)
                                : tr("%1 samples").arg(samples));
}

} // namespace atrialab
