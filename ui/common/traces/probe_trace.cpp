#include "ui/common/traces/probe_trace.h"

#include "mapping/layers/waveforms.h"
#include "ui/common/style/origin_badges.h"
#include "ui/common/style/theme.h"

#include <QPainter>

namespace atrialab {
namespace {

class ProbePainter {
public:
    ProbePainter(const Probe& probe, const PlotFrame& page, int height)
        : map_(*probe.map), node_(probe.node), plot_(page),
          hasInterval_(map_.lower.size() > 0 && map_.upper.size() > 0) {
        const auto frameAt = [&](double timeS, Index more) {
            return std::clamp<Index>(map_.timeline.nearestSample(timeS) + more, 0,
                                     map_.frameCount());
        };
        frames_ = {frameAt(page.x.low, -1), frameAt(page.x.high, 2)};
        std::vector<double> values;
        for (Index frame = frames_.first; frame < frames_.end; ++frame)
            for (const Frames* level : {&map_.values, &map_.lower, &map_.upper})
                if (level->size() > 0)
                    values.push_back((*level)(frame, node_));
        plot_.y = Axis::around(values, QString::fromStdString(map_.unit));
        plot_.area.setTop(4);
        plot_.area.setBottom(height - 10);
    }

    void paintCurves(QPainter& painter) const {
        painter.save();
        painter.setClipRect(plot_.area.adjusted(0, -4, 0, 8));
        if (hasInterval_) {
            QPolygonF lower = curve(map_.lower, frames_);
            std::ranges::reverse(lower);
            painter.setPen(Qt::NoPen);
            painter.setBrush(intervalColour());
            painter.drawPolygon(curve(map_.upper, frames_) + lower);
        }
        const auto stroke = [&](const QColor& colour, const std::vector<Span>& spans) {
            painter.setPen(QPen(colour, 1.3));
            for (const Span span : spans)
                painter.drawPolyline(curve(map_.values, span));
        };
        const auto measured = where([&](Index frame) { return isMeasured(map_, frame, node_); });
        stroke(colours::unsupported,
               where([&](Index frame) { return std::isfinite(map_.values(frame, node_)); }));
        stroke(colourOf(map_.origin),
               where([&](Index frame) { return map_.supportAt(frame, node_) >= minimumSupport; }));
        stroke(colourOf(map_.sourceOrigin), measured);
        for (const Span span : measured)
            painter.fillRect(QRectF(QPointF(xOf(span.first), plot_.area.bottom() + 2),
                                    QPointF(xOf(span.end - 1) + 1, plot_.area.bottom() + 5)),
                             colourOf(map_.sourceOrigin));
        painter.restore();
    }

    void paintKey(QPainter& painter) const {
        std::vector<std::pair<QColor, QString>> entries{
            {colours::probe, "● " + QString::fromStdString(map_.name)},
            {colourOf(map_.origin), nameOf(map_.origin).c_str()}};
        if (hasInterval_) {
            entries.emplace_back(colours::caution.darker(135), QObject::tr("80% interval"));
            entries.emplace_back(colourOf(map_.sourceOrigin), QObject::tr("▬ at electrode"));
        }
        painter.setFont(pixelFont(11));
        const int width = static_cast<int>(plot_.area.left()) - 12;
        for (int line = 0; line < std::ssize(entries); ++line) {
            painter.setPen(entries[line].first);
            painter.drawText(
                8, 16 + 15 * line,
                painter.fontMetrics().elidedText(entries[line].second, Qt::ElideRight, width));
        }
        painter.setPen(colours::quietText);
        for (const double tick : plot_.y.ticks(4))
            painter.drawText(QRectF(plot_.area.right() + 6, plot_.pixelOfY(tick) - 8, 80, 16),
                             Qt::AlignVCenter, tickText(tick) + ' ' + plot_.y.title);
        painter.setPen(colours::line);
        painter.drawLine(
            QLineF(0, plot_.area.bottom() + 9, plot_.area.right() + 100, plot_.area.bottom() + 9));
    }

private:
    static QColor intervalColour() {
        QColor colour = colourOf(Origin::Imputed);
        colour.setAlpha(85);
        return colour;
    }

    double xOf(Index frame) const { return plot_.pixelOfX(map_.timeline.timeS(frame)); }

    QPolygonF curve(const Frames& level, Span span) const {
        QPolygonF points;
        for (Index frame = span.first; frame < span.end; ++frame)
            if (std::isfinite(level(frame, node_)))
                points << QPointF(xOf(frame), plot_.pixelOfY(level(frame, node_)));
        return points;
    }

    std::vector<Span> where(const std::function<bool(Index frame)>& holds) const {
        std::vector<Span> spans =
            spansWhere(frames_.size(), [&](Index offset) { return holds(frames_.first + offset); });
        for (Span& span : spans)
            span = {frames_.first + span.first, frames_.first + span.end};
        return spans;
    }

    const SurfaceMap& map_;
    Index node_;
    PlotFrame plot_;
    bool hasInterval_;
    Span frames_;
};

} // namespace

void paintProbeTrace(QPainter& painter, const Probe& probe, const PlotFrame& page, int height) {
    const ProbePainter trace(probe, page, height);
    painter.save();
    trace.paintCurves(painter);
    trace.paintKey(painter);
    painter.restore();
}

} // namespace atrialab
