#include "ui/traces/trace_view.h"

#include "base/statistics.h"
#include "ui/style/theme.h"

#include <QMouseEvent>
#include <QPainter>
#include <QScrollBar>

namespace atrialab {
namespace {

constexpr double pageS = 2.5;
constexpr int rowHeight = 24;
constexpr int nameWidth = 84;
constexpr int scaleWidth = 76;
constexpr int axisHeight = 22;

} // namespace

TraceView::TraceView() {
    setFrameShape(QFrame::NoFrame);
    setMinimumHeight(axisHeight + 2 * rowHeight);
    connect(verticalScrollBar(), &QScrollBar::valueChanged, this, [this] { page_ = {}; });
}

void TraceView::setRecording(std::shared_ptr<const Recording> recording) {
    recording_ = std::move(recording);
    updateScrollRange();
}

void TraceView::setTime(double timeS) {
    timeS_ = timeS;
    const double startS = recording_ ? recording_->timeline.startS : 0;
    if (const double pageStartS = startS + pageS * std::floor((timeS - startS) / pageS);
        pageStartS != pageStartS_) {
        pageStartS_ = pageStartS;
        page_ = {};
    }
    viewport()->update();
}

QRect TraceView::plotArea() const {
    return viewport()->rect().adjusted(nameWidth, 0, -scaleWidth, -axisHeight);
}

double TraceView::timeAt(double x) const {
    return pageStartS_ + pageS * (x - plotArea().left()) / plotArea().width();
}

double TraceView::xAt(double timeS) const {
    return plotArea().left() + (timeS - pageStartS_) / pageS * plotArea().width();
}

void TraceView::updateScrollRange() {
    const int rows = plotArea().height() / rowHeight;
    verticalScrollBar()->setPageStep(rows);
    verticalScrollBar()->setRange(
        0, recording_ ? static_cast<int>(recording_->channels.size()) - rows : 0);
    page_ = {};
    viewport()->update();
}

void TraceView::resizeEvent(QResizeEvent* /*event*/) {
    updateScrollRange();
}

void TraceView::mousePressEvent(QMouseEvent* event) {
    mouseMoveEvent(event);
}

void TraceView::mouseMoveEvent(QMouseEvent* event) {
    // Stopping short of the page's end keeps a drag from turning it.
    emit scrubbed(
        std::clamp(timeAt(event->position().x()), pageStartS_ + 0.005, pageStartS_ + pageS - 0.01));
}

void TraceView::paintEvent(QPaintEvent* /*event*/) {
    if (page_.isNull())
        drawPage();
    QPainter painter(viewport());
    painter.drawPixmap(0, 0, page_);
    painter.setPen(QPen(colours::accent, 1.5));
    painter.drawLine(QLineF(xAt(timeS_), 0, xAt(timeS_), plotArea().bottom()));
}

void TraceView::drawPage() {
    page_ = QPixmap(viewport()->size() * devicePixelRatioF());
    page_.setDevicePixelRatio(devicePixelRatioF());
    page_.fill(colours::canvas);
    QPainter painter(&page_);
    painter.setFont(font());
    drawAxis(painter);
    const QRect plot = plotArea();
    for (int row = 0; recording_ && row < plot.height() / rowHeight; ++row)
        if (const int index = row + verticalScrollBar()->value();
            index < std::ssize(recording_->channels))
            drawChannel(painter, recording_->channels[index],
                        {plot.left(), row * rowHeight, plot.width(), rowHeight});
}

void TraceView::drawAxis(QPainter& painter) const {
    constexpr double tickS = 0.25;
    const int bottom = plotArea().bottom();
    for (auto tick = static_cast<Index>(std::ceil(pageStartS_ / tickS));
         static_cast<double>(tick) * tickS <= pageStartS_ + pageS; ++tick) {
        const double timeS = static_cast<double>(tick) * tickS;
        painter.setPen(colours::line);
        painter.drawLine(QLineF(xAt(timeS), 0, xAt(timeS), bottom));
        painter.setPen(colours::quietText);
        if (tick % 2 == 0)
            painter.drawText(QRectF(xAt(timeS) - 40, bottom, 80, axisHeight), Qt::AlignCenter,
                             QString("%1 s").arg(timeS, 0, 'f', 1));
    }
}

void TraceView::drawChannel(QPainter& painter, const Channel& channel, const QRect& row) const {
    const auto sampleAt = [&](double x) {
        return std::clamp<Index>(recording_->timeline.nearestSample(timeAt(x)), 0,
                                 channel.samples.size());
    };
    const Index first = sampleAt(row.left());
    const auto shown = channel.samples.segment(first, sampleAt(row.right() + 1) - first);
    const double low = quantile(shown, 0);
    const double height = quantile(shown, 1) - low;
    painter.setPen(colours::quietText);
    painter.drawText(QRect(8, row.top(), nameWidth - 12, rowHeight), Qt::AlignVCenter,
                     fontMetrics().elidedText(QString::fromStdString(channel.name), Qt::ElideRight,
                                              nameWidth - 12));
    if (std::isnan(height))
        return;
    // Each trace fills its row, so the row's height is stated beside it.
    painter.drawText(QRect(row.right() + 6, row.top(), scaleWidth, rowHeight), Qt::AlignVCenter,
                     QString("↕ %1 %2")
                         .arg(height, 0, 'g', height < 100 ? 2 : 3)
                         .arg(QString::fromStdString(channel.unit)));

    // The lowest and the highest sample in each column of pixels.
    const auto yOf = [&](float value) {
        return row.bottom() - 1 - (rowHeight - 3) * (height > 0 ? (value - low) / height : 0.5);
    };
    const double pixel = 1 / devicePixelRatioF();
    const auto samplesPerPixel =
        std::max<Index>(1, std::lround(pixel * pageS * recording_->timeline.rateHz / row.width()));
    std::array<QList<QLineF>, 2> lines; // Usable, then excluded.
    std::optional<QPointF> last;
    for (Index start = 0; start < shown.size(); start += samplesPerPixel) {
        const auto column = shown.segment(start, std::min(samplesPerPixel, shown.size() - start));
        if (!column.allFinite()) {
            last.reset();
            continue;
        }
        const double x = xAt(recording_->timeline.timeS(first + start));
        QList<QLineF>& kind = lines[channel.isExcluded(first + start) ? 1 : 0];
        kind << QLineF(x, yOf(column.minCoeff()), x, yOf(column.maxCoeff()));
        if (last)
            kind << QLineF(*last, {x, yOf(column[0])});
        last = {x, yOf(column[column.size() - 1])};
    }
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(colours::text, 0));
    painter.drawLines(lines[0]);
    painter.setPen(QPen(colours::unsupported.darker(120), 0));
    painter.drawLines(lines[1]);
}

} // namespace atrialab
