#include "ui/common/plots/plot_frame.h"

#include "base/statistics.h"
#include "ui/common/style/theme.h"

#include <QPainter>

namespace atrialab {

Axis Axis::around(const std::vector<double>& values, const QString& title) {
    const double low = quantile(values, 0);
    const double high = quantile(values, 1);
    if (std::isnan(low))
        return {0, 1, title};
    const double margin = high > low ? 0.08 * (high - low) : 0.5;
    return {low - margin, high + margin, title};
}

std::vector<double> Axis::ticks(double count) const {
    const double least = (high - low) / std::max(count, 1.5);
    if (!(least > 0) || !std::isfinite(least))
        return {};
    const double power = std::pow(10, std::floor(std::log10(least)));
    const double step = power * (least <= power       ? 1
                                 : least <= 2 * power ? 2
                                 : least <= 5 * power ? 5
                                                      : 10);
    std::vector<double> values;
    for (auto tick = std::llround(std::ceil(low / step - 1e-6));
         static_cast<double>(tick) <= high / step + 1e-6; ++tick)
        values.push_back(static_cast<double>(tick) * step);
    // One tick gives no scale.
    return values.size() < 2 && count < 8 ? ticks(count + 1) : values;
}

QString tickText(double value) {
    return QString::number(value, 'g', 7).replace('-', u'−');
}

void PlotFrame::paintXTicks(QPainter& painter, const QString& unit) const {
    for (const double tick : x.ticks(area.width() / 56)) {
        painter.setPen(colours::line);
        painter.drawLine(QLineF(pixelOfX(tick), area.top(), pixelOfX(tick), area.bottom()));
        painter.setPen(colours::quietText);
        painter.drawText(QRectF(pixelOfX(tick) - 40, area.bottom(), 80, 20), Qt::AlignCenter,
                         (tickText(tick) + ' ' + unit).trimmed());
    }
}

void PlotFrame::paintAxes(QPainter& painter) const {
    paintXTicks(painter);
    for (const double tick : y.ticks(area.height() / 28)) {
        painter.setPen(colours::line);
        painter.drawLine(QLineF(area.left(), pixelOfY(tick), area.right(), pixelOfY(tick)));
        painter.setPen(colours::quietText);
        painter.drawText(QRectF(area.left() - 66, pixelOfY(tick) - 10, 60, 20),
                         Qt::AlignRight | Qt::AlignVCenter, tickText(tick));
    }
    painter.save();
    painter.setPen(colours::text);
    painter.drawText(QRectF(area.center().x() - 200, area.bottom() + 18, 400, 20), Qt::AlignCenter,
                     x.title);
    painter.translate(area.left() - 46, area.center().y());
    painter.rotate(-90);
    painter.drawText(QRectF(-200, -10, 400, 20), Qt::AlignCenter, y.title);
    painter.restore();
}

void PlotFrame::paintCursor(QPainter& painter, double xValue) const {
    if (xValue < x.low || xValue > x.high)
        return;
    painter.setPen(QPen(colours::accent, 1.5));
    painter.drawLine(QLineF(pixelOfX(xValue), area.top(), pixelOfX(xValue), area.bottom()));
}

} // namespace atrialab
