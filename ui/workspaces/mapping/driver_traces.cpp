#include "ui/workspaces/mapping/driver_traces.h"

#include "ui/common/plots/plot_export.h"
#include "ui/common/style/origin_badges.h"
#include "ui/common/style/theme.h"

#include <QPainter>

namespace atrialab {
namespace {

constexpr int traceCaptionHeight = 28;

void paintMarkedTrace(QPainter& painter, const QRectF& row, const DriverElectrograms::Trace& trace,
                      const Timeline& timeline, const QColor& ink) {
    const Signal& samples = trace.samples;
    const float low = samples.minCoeff<Eigen::PropagateNumbers>();
    const float height = std::max(samples.maxCoeff<Eigen::PropagateNumbers>() - low, 1e-12F);
    const auto pointAt = [&](Index sample) {
        return QPointF(row.left() + row.width() * static_cast<double>(sample) /
                                        static_cast<double>(samples.size()),
                       row.bottom() - row.height() * (samples[sample] - low) / height);
    };
    painter.setPen(QPen(ink, 0.8));
    for (const Span span : measuredSpans(samples)) {
        QPolygonF line;
        for (Index sample = span.first; sample < span.end; ++sample)
            line << pointAt(sample);
        painter.drawPolyline(line);
    }
    painter.setPen(Qt::NoPen);
    painter.setBrush(colours::probe);
    for (const double timeS : trace.activationsS)
        painter.drawEllipse(
            QPointF(pointAt(std::clamp<Index>(timeline.nearestSample(timeS), 0, samples.size() - 1))
                        .x(),
                    row.center().y()),
            1.8, 1.8);
}

} // namespace

void paintDriverTraces(QPainter& painter, const QRectF& area,
                       const DriverElectrograms& electrograms, const QColor& ink) {
    constexpr double labelWidth = 72;
    const Timeline& timeline = electrograms.timeline;
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(pixelFont(10));
    painter.setPen(ink);
    painter.drawText(
        QRectF(area.left(), area.bottom() - traceCaptionHeight, area.width(), traceCaptionHeight),
        Qt::TextWordWrap,
        electrograms.traces.empty()
            ? QObject::tr("No electrode recorded near it then.")
            : QObject::tr("%1 from %2 to %3 s, in the order of activation, each at its own scale.")
                  .arg(badgeTexts(electrograms.origin, electrograms.origin).front())
                  .arg(timeline.startS, 0, 'f', 2)
                  .arg(timeline.timeS(electrograms.traces[0].samples.size()), 0, 'f', 2));
    QRectF row(
        area.topLeft(),
        QSizeF(area.width(), (area.height() - traceCaptionHeight) /
                                 std::max(1.0, static_cast<double>(electrograms.traces.size()))));
    for (const DriverElectrograms::Trace& trace : electrograms.traces) {
        painter.setPen(ink);
        const QString label =
            QString::fromStdString(fmt::format("{}, {:.0f} mm", trace.name, trace.distanceMm));
        painter.drawText(row, Qt::AlignVCenter,
                         painter.fontMetrics().elidedText(label, Qt::ElideMiddle,
                                                          static_cast<int>(labelWidth) - 3));
        paintMarkedTrace(painter, row.adjusted(labelWidth, 1, 0, -1), trace, timeline, ink);
        row.translate(0, row.height());
    }
    painter.restore();
}

DriverTraces::DriverTraces() {
    offerPlotExport(*this);
}

void DriverTraces::setElectrograms(DriverElectrograms electrograms) {
    constexpr int rowHeight = 20;
    electrograms_ = std::move(electrograms);
    QStringList names;
    for (const DriverElectrograms::Trace& trace : electrograms_.traces)
        names << QString::fromStdString(trace.name);
    setAccessibleDescription(tr("In the order of activation: %1").arg(names.join(", ")));
    setFixedHeight(traceCaptionHeight + rowHeight * static_cast<int>(names.size()));
    update();
}

void DriverTraces::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    paintDriverTraces(painter, rect(), electrograms_, colours::text);
}

} // namespace atrialab
