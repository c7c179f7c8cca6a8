#include "ui/workspaces/mapping/measure/point_trace.h"

#include "ui/common/plots/plot_export.h"
#include "ui/common/style/theme.h"

#include <QtWidgets>

namespace atrialab {

PointTraceView::PointTraceView() {
    setMinimumWidth(200);
    setToolTip(tr("Click or drag to set the activation time"));
    offerPlotExport(*this);
    connect(&reading_, &Background::failed, this, [this](const QString& cause) {
        ifEmpty_ = cause;
        update();
    });
}

void PointTraceView::setPoint(const std::shared_ptr<const PagedRecording>& recording,
                              const std::optional<WallSite>& point) {
    const Channel* channel =
        point ? findNamed(recording->header.channels, point->channel) : nullptr;
    ifEmpty_ = point ? tr("The study does not say which channel holds this point.")
                     : tr("Choose a point to see its electrogram.");
    activationMs_ = point ? point->value(pointActivation) : notMeasured;
    const double reachMs = std::fmax(250, std::abs(activationMs_) + 100);
    time_ = {-reachMs, reachMs,
             channel != nullptr ? tr("%1, %2: ms after the reference")
                                      .arg(QString::fromStdString(channel->name),
                                           QString::fromStdString(nameOf(recording->header.origin)))
                                : ""};
    samples_.clear();
    reading_.run(
        [recording, channel, reachMs, zeroS = point ? point->timeS : 0] {
            std::vector<QPointF> samples;
            if (channel == nullptr)
                return samples;
            const Timeline& timeline = recording->header.timeline;
            const Span span = overlap({timeline.nearestSample(zeroS - reachMs / 1000),
                                       timeline.nearestSample(zeroS + reachMs / 1000)},
                                      {0, recording->sampleCount});
            const Frames page = span.size() > 0 ? recording->read(span) : Frames();
            for (Index row = 0; row < page.rows(); ++row)
                if (const float value = page(row, channel - recording->header.channels.data());
                    std::isfinite(value))
                    samples.emplace_back(1000 * (timeline.timeS(span.first + row) - zeroS), value);
            return samples;
        },
        [this,
         unit = channel != nullptr ? channel->unit : ""](const std::vector<QPointF>& samples) {
            samples_ = samples;
            std::vector<double> values(samples.size());
            std::ranges::transform(samples, values.begin(), &QPointF::y);
            voltage_ = Axis::around(values, QString::fromStdString(unit));
            update();
        });
}

void PointTraceView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), colours::canvas);
    painter.setPen(colours::quietText);
    if (samples_.empty())
        return painter.drawText(rect(), Qt::TextWordWrap | static_cast<int>(Qt::AlignCenter),
                                ifEmpty_);
    const PlotFrame plot = frame();
    plot.paintAxes(painter);
    QPolygonF line;
    for (const QPointF& sample : samples_)
        line << plot.pixelOf(sample.x(), sample.y());
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(colours::text);
    painter.drawPolyline(line);
    if (std::isfinite(activationMs_))
        plot.paintCursor(painter, activationMs_);
}

void PointTraceView::mousePressEvent(QMouseEvent* event) {
    mouseMoveEvent(event);
}

void PointTraceView::mouseMoveEvent(QMouseEvent* event) {
    if (samples_.empty() || !event->buttons().testFlag(Qt::LeftButton))
        return;
    activationMs_ =
        std::round(std::clamp(frame().xAt(event->position().x()), time_.low, time_.high));
    update();
}

void PointTraceView::mouseReleaseEvent(QMouseEvent* event) {
    if (!samples_.empty() && event->button() == Qt::LeftButton && std::isfinite(activationMs_))
        emit activationChosen(activationMs_);
}

} // namespace atrialab
