#include "ui/common/traces/trace_view.h"

#include "ui/common/plots/plot_export.h"
#include "ui/common/style/origin_badges.h"
#include "ui/common/style/theme.h"

#include <QMouseEvent>
#include <QPainter>
#include <QScrollBar>

namespace atrialab {

TraceView::TraceView() {
    setFrameShape(QFrame::NoFrame);
    offerPlotExport(*this, [this](QPainter& painter) {
        if (shown_.recording)
            shown_.paintWithOrigin(painter);
    });
    setMinimumHeight(TracePage::axisHeight + 3 * TracePage::rowHeight);
    connect(&drawing_, &Background::failed, this, &TraceView::failed);
}

void TraceView::setRecording(std::shared_ptr<const PagedRecording> recording) {
    if (recording == wanted_.recording)
        return;
    wanted_.recording = std::move(recording);
    wanted_.startS = wanted_.recording->header.timeline.startS;
    callipersS_.reset();
    image_ = {};
    redraw();
}

void TraceView::setProbe(const std::optional<Probe>& probe) {
    wanted_.probe = probe;
    redraw();
}

void TraceView::setDetected(const std::shared_ptr<const SurfaceMap>& map) {
    wanted_.detected = map;
    redraw();
}

void TraceView::setTime(double timeS) {
    timeS_ = timeS;
    if (const Axis page = wanted_.frame().x;
        isVisible() && (timeS < page.low || timeS >= page.high))
        redraw();
    viewport()->update();
}

void TraceView::setSweepSpeed(double mmPerS) {
    constexpr double pixelsPerMm = 96 / 25.4;
    wanted_.pixelsPerS = mmPerS * pixelsPerMm;
    wanted_.startS = wanted_.recording ? wanted_.recording->header.timeline.startS : 0;
    redraw();
}

void TraceView::setUnitsPerRow(double units) {
    wanted_.unitsPerRow = units;
    redraw();
}

void TraceView::setFilters(const TraceFilters& filters) {
    wanted_.filters = filters;
    redraw();
}

void TraceView::setLeftOut(const std::optional<ChannelNames>& names) {
    wanted_.leftOut = names;
    redraw();
}

void TraceView::setCallipers(bool on) {
    measuring_ = on;
    callipersS_.reset();
    viewport()->setCursor(on ? Qt::SplitHCursor : Qt::ArrowCursor);
    viewport()->update();
}

QString TraceView::callipersInWords() const {
    const double seconds = callipersS_ ? std::abs(callipersS_->second - callipersS_->first) : 0;
    return seconds > 0
               ? tr("%1 ms, %2 Hz").arg(1000 * seconds, 0, 'f', 0).arg(1 / seconds, 0, 'f', 2)
               : QString();
}

void TraceView::redraw() {
    if (!wanted_.recording || !isVisible())
        return;
    wanted_.size = viewport()->size();
    wanted_.pixelRatio = devicePixelRatioF();
    const Axis page = wanted_.frame().x;
    if (const double pages = std::floor(page.shareOf(timeS_)); pages != 0) {
        const double firstS = std::min(timeS_, wanted_.recording->header.timeline.startS);
        wanted_.startS = std::max(firstS, page.low + pages * (page.high - page.low));
    }
    verticalScrollBar()->setPageStep(wanted_.rowCount());
    verticalScrollBar()->setRange(0, static_cast<int>(wanted_.recording->header.channels.size()) -
                                         wanted_.rowCount() +
                                         static_cast<int>(wanted_.pinnedChannels().size()));
    wanted_.firstChannel = verticalScrollBar()->value();
    drawing_.run([page = wanted_] { return page.draw(); },
                 [this, page = wanted_](const QImage& image) {
                     if (page.recording != wanted_.recording)
                         return;
                     shown_ = page;
                     image_ = image;
                     viewport()->update();
                 });
}

void TraceView::resizeEvent(QResizeEvent* /*event*/) {
    redraw();
}

void TraceView::showEvent(QShowEvent* /*event*/) {
    redraw();
}

void TraceView::scrollContentsBy(int /*dx*/, int /*dy*/) {
    redraw();
}

void TraceView::mousePressEvent(QMouseEvent* event) {
    drag_ = Drag::None;
    if (const Channel* channel = shown_.channelToTickAt(event->pos());
        channel != nullptr && wanted_.leftOut) {
        if (wanted_.leftOut->erase(channel->name) == 0)
            wanted_.leftOut->insert(channel->name);
        emit leftOutChanged(*wanted_.leftOut);
        return redraw();
    }
    drag_ = measuring_ || event->modifiers().testFlag(Qt::ShiftModifier) ? Drag::Callipers
                                                                         : Drag::Cursor;
    callipersS_.reset();
    mouseMoveEvent(event);
}

void TraceView::mouseMoveEvent(QMouseEvent* event) {
    if (image_.isNull())
        return;
    const PlotFrame plot = shown_.frame();
    // Stopping short of the page's ends keeps a drag from turning it.
    const double timeS =
        std::max(plot.x.low + 0.005, std::min(plot.xAt(event->position().x()), plot.x.high - 0.01));
    if (drag_ == Drag::Cursor)
        emit scrubbed(timeS);
    else if (drag_ == Drag::Callipers)
        callipersS_ = {callipersS_ ? callipersS_->first : timeS, timeS};
    viewport()->update();
}

void TraceView::wheelEvent(QWheelEvent* event) {
    const QPoint turned = event->angleDelta();
    const bool sideways = event->modifiers().testFlag(Qt::ShiftModifier) ||
                          std::abs(turned.x()) > std::abs(turned.y());
    if (!sideways || !wanted_.recording)
        return QAbstractScrollArea::wheelEvent(event);
    const double firstS = wanted_.recording->header.timeline.startS;
    const double startS =
        std::clamp(wanted_.startS - 0.5 * (turned.x() + turned.y()) / wanted_.pixelsPerS, firstS,
                   firstS + wanted_.recording->durationS());
    // The cursor moves along, clear of the page's edge, over which rounding to a frame would push
    // it.
    timeS_ = startS + std::max(0.02, timeS_ - std::exchange(wanted_.startS, startS));
    emit scrubbed(timeS_);
    redraw();
}

void TraceView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(viewport());
    painter.fillRect(rect(), colours::canvas);
    if (image_.isNull())
        return;
    painter.drawImage(0, 0, image_);
    shown_.frame().paintCursor(painter, timeS_);
    if (!callipersInWords().isEmpty())
        paintCallipers(painter);
}

void TraceView::paintCallipers(QPainter& painter) const {
    const PlotFrame plot = shown_.frame();
    const QRectF span = QRectF(QPointF(plot.pixelOfX(callipersS_->first), plot.area.top() - 2),
                               QPointF(plot.pixelOfX(callipersS_->second), plot.area.bottom() + 2))
                            .normalized();
    painter.setClipRect(plot.area);
    painter.setPen(colours::caution);
    painter.drawRect(span);
    QRectF label(0, plot.area.bottom() - 20,
                 fontMetrics().horizontalAdvance(callipersInWords()) + 12, 19);
    label.moveLeft(span.right() + label.width() < plot.area.right() ? span.right()
                                                                    : span.left() - label.width());
    painter.fillRect(label, colours::caution);
    painter.setPen(colours::canvas);
    painter.drawText(label, Qt::AlignCenter, callipersInWords());
}

} // namespace atrialab
