#include "ui/common/traces/trace_page.h"

#include "base/statistics.h"
#include "ui/common/style/origin_badges.h"
#include "ui/common/style/theme.h"
#include "ui/common/traces/probe_trace.h"

#include <QPainter>

#include <span>

namespace atrialab {
namespace {

constexpr int traceNameWidth = 104;
constexpr int traceScaleWidth = 80;

bool canBeTicked(const TracePage& page, const Channel& channel) {
    return page.leftOut && !channel.onWall.empty();
}

bool isLeftOut(const TracePage& page, const Channel& channel) {
    return page.leftOut && page.leftOut->contains(channel.name);
}

void paintChannelName(QPainter& painter, const TracePage& page, const Channel& channel,
                      const QRect& row) {
    const bool leftOut = isLeftOut(page, channel);
    painter.setPen(leftOut ? colours::caution : colours::quietText);
    if (const QRectF box(8.5, row.center().y() - 4.5, 10, 10); canBeTicked(page, channel)) {
        painter.drawRoundedRect(box, 2, 2);
        if (!leftOut)
            painter.drawPolyline(
                QPolygonF({{2.5, 5}, {4.5, 7.5}, {8, 2.5}}).translated(box.topLeft()));
    }
    const QRect name(page.leftOut ? 25 : 8, row.top(), traceNameWidth - 28, row.height());
    painter.drawText(name, Qt::AlignVCenter,
                     painter.fontMetrics().elidedText(QString::fromStdString(channel.name),
                                                      Qt::ElideRight, name.width()));
}

/// `shown` begins at the sample `first`.
void paintChannel(QPainter& painter, const TracePage& page, const Channel& channel,
                  const Signal& shown, Index first, const QRect& row) {
    const double low = quantile(shown, 0);
    const double high = quantile(shown, 1);
    if (std::isnan(low))
        return;
    const double height = page.unitsPerRow > 0 ? page.unitsPerRow : high - low;
    const double middle = page.unitsPerRow > 0 ? median(shown) : (low + high) / 2;
    painter.setPen(colours::quietText);
    painter.drawText(
        QRect(row.right() + 6, row.top(), traceScaleWidth, row.height()), Qt::AlignVCenter,
        QString("↕ %1 %2")
            .arg(height < 10 ? height : std::round(height), 0, 'g', height < 10 ? 2 : 5)
            .arg(QString::fromStdString(channel.unit)));

    // The lowest and the highest sample in each column of pixels.
    const auto yOf = [&](float value) {
        const double rows = height > 0 ? std::clamp((value - middle) / height, -2.0, 2.0) : 0;
        return row.center().y() - (row.height() - 3) * rows;
    };
    const Timeline& timeline = page.recording->header.timeline;
    const PlotFrame frame = page.frame();
    const auto samplesPerPixel =
        std::max<Index>(1, timeline.samplesIn(1 / page.pixelRatio / page.pixelsPerS));
    std::array<QList<QLineF>, 2> lines; // Usable, then not.
    std::optional<QPointF> last;
    for (Index start = 0; start < shown.size(); start += samplesPerPixel) {
        const auto column = shown.segment(start, std::min(samplesPerPixel, shown.size() - start));
        const float least = column.minCoeff<Eigen::PropagateNumbers>();
        const double x = frame.pixelOfX(timeline.timeS(first + start));
        QList<QLineF>& kind =
            lines[isLeftOut(page, channel) || channel.isExcluded(first + start) ? 1 : 0];
        if (std::isfinite(least))
            kind << QLineF(x, yOf(least), x, yOf(column.maxCoeff<Eigen::PropagateNumbers>()));
        if (last && std::isfinite(column[0]))
            kind << QLineF(*last, {x, yOf(column[0])});
        last = column.allFinite() ? std::optional(QPointF(x, yOf(column[column.size() - 1])))
                                  : std::nullopt;
    }
    painter.save();
    painter.setClipRect(frame.area.adjusted(0, page.probeHeight(), 0, 0));
    painter.setPen(QPen(colours::text, 0));
    painter.drawLines(lines[0]);
    painter.setPen(QPen(colours::unsupported.darker(120), 0));
    painter.drawLines(lines[1]);
    painter.restore();
}

void paintActivations(QPainter& painter, const TracePage& page, int channel, const QRect& row) {
    const PlotFrame frame = page.frame();
    const std::vector<DetectedActivation>& all = page.detected->activations;
    painter.setPen(QPen(colours::accent, 1.5));
    for (const auto& [own, timeS] :
         std::span(std::ranges::lower_bound(all, channel, {}, &DetectedActivation::channel),
                   std::ranges::upper_bound(all, channel, {}, &DetectedActivation::channel)))
        if (frame.x.low <= timeS && timeS < frame.x.high)
            painter.drawLine(
                QLineF(frame.pixelOfX(timeS), row.top() + 1, frame.pixelOfX(timeS), row.top() + 7));
}

} // namespace

PlotFrame TracePage::frame() const {
    const QRectF area(traceNameWidth, 0,
                      std::max(10, size.width() - traceNameWidth - traceScaleWidth),
                      size.height() - axisHeight);
    return {area, {startS, startS + area.width() / pixelsPerS}};
}

int TracePage::probeHeight() const {
    return probe ? std::clamp(size.height() / 2, 3 * rowHeight, 5 * rowHeight) : 0;
}

int TracePage::rowCount() const {
    return std::max(0, (size.height() - axisHeight - probeHeight()) / rowHeight);
}

QRect TracePage::rowArea(int row) const {
    return {traceNameWidth, probeHeight() + row * rowHeight, frame().area.toRect().width(),
            rowHeight};
}

std::vector<int> TracePage::pinnedChannels() const {
    const std::vector<Channel>& channels = recording->header.channels;
    std::vector<int> leads;
    for (int channel = 0; channel < std::ssize(channels); ++channel)
        if (channels[channel].type == SignalType::Surface)
            leads.push_back(channel);
    leads.resize(
        leads.size() == channels.size()
            ? 0
            : std::min<std::size_t>({leads.size(), 3, static_cast<std::size_t>(rowCount() / 3)}));
    return leads;
}

std::vector<int> TracePage::shownChannels() const {
    std::vector<int> rows = pinnedChannels();
    for (int channel = firstChannel;
         channel < std::ssize(recording->header.channels) && std::ssize(rows) < rowCount();
         ++channel)
        if (std::ranges::count(rows, channel) == 0)
            rows.push_back(channel);
    return rows;
}

const Channel* TracePage::channelToTickAt(const QPoint& pixel) const {
    const int row = (pixel.y() - probeHeight()) / rowHeight;
    if (!recording || pixel.x() >= traceNameWidth || pixel.y() < probeHeight() ||
        row >= std::ssize(shownChannels()))
        return nullptr;
    const Channel& channel = recording->header.channels[shownChannels()[row]];
    return canBeTicked(*this, channel) ? &channel : nullptr;
}

void TracePage::paintWithOrigin(QPainter& painter) const {
    paint(painter);
    painter.setPen(colours::text);
    const Origin origin = recording->header.origin;
    painter.drawText(QPointF(4, size.height() - 6), badgeTexts(origin, origin).front());
}

QImage TracePage::draw() const {
    QImage image(size * pixelRatio, QImage::Format_RGB32);
    image.setDevicePixelRatio(pixelRatio);
    image.fill(colours::canvas);
    QPainter painter(&image);
    paint(painter);
    return image;
}

void TracePage::paint(QPainter& painter) const {
    painter.setFont(pixelFont(12));
    const PlotFrame plot = frame();
    plot.paintXTicks(painter, "s");
    painter.setRenderHint(QPainter::Antialiasing);
    if (probe)
        paintProbeTrace(painter, *probe, plot, probeHeight());
    const auto& channels = recording->header.channels;
    const auto sampleAt = [&](double timeS, Index more) {
        return std::clamp<Index>(recording->header.timeline.nearestSample(timeS) + more, 0,
                                 recording->sampleCount);
    };
    const Span span{sampleAt(plot.x.low, -1), sampleAt(plot.x.high, 2)};
    const std::vector<int> rows = shownChannels();
    const Frames samples = readFiltered(*recording, span, rows, filters);
    for (int row = 0; row < std::ssize(rows); ++row) {
        const Channel& channel = channels[rows[row]];
        paintChannelName(painter, *this, channel, rowArea(row));
        paintChannel(painter, *this, channel, samples.col(rows[row]), span.first, rowArea(row));
        if (detected)
            paintActivations(painter, *this, rows[row], rowArea(row));
    }
}

} // namespace atrialab
