#include "ui/workspaces/denoising/beat_plot.h"

#include "denoise/butterworth.h"
#include "ui/common/plots/plot_export.h"
#include "ui/common/style/origin_badges.h"
#include "ui/common/style/theme.h"

#include <QMouseEvent>
#include <QPainter>

namespace atrialab {
namespace {

constexpr int beatKeyHeight = 34;
constexpr double upperPlotShare = 0.66;

QPen rawPen() {
    return {QColor(0x70, 0x79, 0x88), 1};
}
QPen filteredPen() {
    return {QColor(0xe0, 0x7b, 0x53), 1.3};
}
QPen denoisedPen() {
    return {colours::accent, 2};
}
QPen truthPen() {
    return {colours::text, 1.2, Qt::DashLine};
}

Axis axisOver(std::initializer_list<const Signal*> signalsShown, const QString& title) {
    std::vector<double> values;
    for (const Signal* signal : signalsShown)
        values.insert(values.end(), signal->begin(), signal->end());
    return Axis::around(values, title);
}

} // namespace

BeatPlot::BeatPlot() {
    setMinimumSize(420, 270);
    setMouseTracking(true);
    offerPlotExport(*this);
}

void BeatPlot::setContent(Content content) {
    content_ = std::move(content);
    grabbedMs_.reset();
    QStringList words = badgeTexts(content_.origin, content_.origin);
    for (const Shade& shade : content_.shades)
        words << shade.text;
    setAccessibleDescription(words.join(", "));
    update();
}

void BeatPlot::paintTrace(QPainter& painter, const PlotFrame& frame, const Signal& signal,
                          Span samples, const QPen& pen) const {
    painter.setPen(pen);
    const auto isDrawn = [&](Index sample) {
        return sample >= samples.first && std::isfinite(signal[sample]);
    };
    for (const Span span : spansWhere(std::min(samples.end, signal.size()), isDrawn)) {
        QPolygonF line;
        for (Index sample = span.first; sample < span.end; ++sample)
            line << frame.pixelOf(msOf(sample), signal[sample]);
        painter.drawPolyline(line);
    }
}

void BeatPlot::paintDenoised(QPainter& painter, const PlotFrame& frame) const {
    Index first = 0;
    for (const Shade& shade : content_.shades) {
        paintTrace(painter, frame, content_.denoised, {first, shade.samples.first}, denoisedPen());
        if (shade.filled)
            paintTrace(painter, frame, content_.denoised, shade.samples,
                       QPen(colourOf(Origin::Imputed), 2, Qt::DotLine));
        first = shade.samples.end;
    }
    paintTrace(painter, frame, content_.denoised, {first, content_.denoised.size()}, denoisedPen());
}

void BeatPlot::paintShades(QPainter& painter, const PlotFrame& frame) const {
    for (const Shade& shade : content_.shades) {
        QRectF area = frame.area;
        area.setLeft(frame.pixelOfX(msOf(shade.samples.first)));
        area.setRight(frame.pixelOfX(msOf(shade.samples.end - 1)));
        QColor tint = colours::caution;
        painter.setPen(tint);
        tint.setAlpha(26);
        painter.fillRect(area, tint);
        area.setLeft(std::min(area.left(), area.right() - 120));
        painter.drawText(area.adjusted(0, 4, -6, 0), Qt::AlignRight | Qt::AlignTop, shade.text);
    }
}

void BeatPlot::paintKey(QPainter& painter) const {
    double left = paintOriginBadges(painter, {58, 9}, content_.origin, content_.origin).x() + 12;
    const auto add = [&](const QString& text, const QPen& pen) {
        painter.setPen(pen);
        painter.drawLine(QLineF(left, 19, left + 20, 19));
        painter.setPen(colours::text);
        painter.drawText(QRectF(left + 26, 9, 300, 20), Qt::AlignVCenter, text);
        left += 44 + painter.fontMetrics().horizontalAdvance(text);
    };
    add(tr("Raw"), rawPen());
    add(tr("Butterworth, %1 Hz").arg(usualCutoffHz), filteredPen());
    add(tr("Denoised"), denoisedPen());
    if (content_.truth.size() > 0)
        add(tr("Clean"), truthPen());
}

void BeatPlot::paintEnd(QPainter& painter, const PlotFrame& frame) const {
    if (!(content_.endMs <= frame.x.high))
        return;
    const double pixel = frame.pixelOfX(content_.endMs);
    if (const double reach = frame.pixelOfX(content_.endMs + content_.endMarginMs) - pixel;
        std::isfinite(reach) && !grabbedMs_)
        painter.fillRect(frame.area & QRectF(pixel - reach, 0, 2 * reach, height()),
                         QColor(255, 255, 255, 24));
    painter.setPen(colours::text);
    painter.drawLine(QLineF(pixel, frame.area.top(), pixel, frame.area.bottom()));
    painter.drawText(QRectF(pixel - 85, frame.area.top() + 18, 80, 18), Qt::AlignRight, "APD90");
}

PlotFrame BeatPlot::upperFrame() const {
    return {PlotFrame::areaWithin(
                {0, beatKeyHeight, 1.0 * width(), upperPlotShare * height() - beatKeyHeight + 16}),
            {msOf(0), msOf(content_.raw.size() - 1), {}},
            axisOver({&content_.raw, &content_.denoised, &content_.truth},
                     tr("Potential (%1)").arg(content_.unit))};
}

QPointF BeatPlot::pixelOfEnd() const {
    const PlotFrame frame = upperFrame();
    return {frame.pixelOfX(content_.endMs), frame.area.center().y()};
}

bool BeatPlot::isOnEnd(const QPointF& pixel) const {
    return std::abs(pixel.x() - pixelOfEnd().x()) < 8;
}

void BeatPlot::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton && isOnEnd(event->position()))
        grabbedMs_ = content_.endMs;
}

void BeatPlot::mouseMoveEvent(QMouseEvent* event) {
    setCursor(grabbedMs_ || isOnEnd(event->position()) ? Qt::SizeHorCursor : Qt::ArrowCursor);
    if (!grabbedMs_)
        return;
    const PlotFrame frame = upperFrame();
    content_.endMs =
        std::max(1.0, std::floor(std::min(frame.xAt(event->position().x()), frame.x.high)));
    update();
}

void BeatPlot::mouseReleaseEvent(QMouseEvent* /*event*/) {
    if (const std::optional<double> fromMs = std::exchange(grabbedMs_, {});
        fromMs && *fromMs != content_.endMs)
        emit endMoved(content_.endMs);
}

void BeatPlot::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), colours::canvas);
    const Span all{0, content_.raw.size()};
    if (all.size() < 2)
        return;
    const Signal removed = content_.raw - content_.denoised;
    const Axis timeAxis{msOf(0), msOf(all.end - 1), content_.timeTitle};
    const double split = upperPlotShare * height();
    const PlotFrame upper = upperFrame();
    const PlotFrame lower{PlotFrame::areaWithin({0, split, 1.0 * width(), height() - split}),
                          timeAxis, axisOver({&removed}, tr("Removed (%1)").arg(content_.unit))};
    upper.paintAxes(painter);
    lower.paintAxes(painter);
    paintShades(painter, upper);
    paintEnd(painter, upper);
    painter.setRenderHint(QPainter::Antialiasing);
    paintKey(painter);
    paintTrace(painter, lower, removed, all, QPen(colours::quietText, 1));
    painter.setClipRect(upper.area);
    paintTrace(painter, upper, content_.raw, all, rawPen());
    paintTrace(painter, upper, content_.filtered, all, filteredPen());
    paintDenoised(painter, upper);
    paintTrace(painter, upper, content_.truth, all, truthPen());
}

} // namespace atrialab
