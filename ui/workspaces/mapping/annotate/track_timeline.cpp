#include "ui/workspaces/mapping/annotate/track_timeline.h"

#include "ui/common/style/theme.h"

#include <QMouseEvent>
#include <QPainter>
#include <QScrollBar>
#include <QToolTip>

namespace atrialab {
namespace {

constexpr int laneHeight = 20;
constexpr int authorWidth = 104;

} // namespace

TrackTimeline::TrackTimeline(TrackEditor& editor) : editor_(editor) {
    setFrameShape(QFrame::NoFrame);
    verticalScrollBar()->setSingleStep(laneHeight);
    connect(&editor, &TrackEditor::tracksChanged, this, &TrackTimeline::arrange);
}

void TrackTimeline::arrange() {
    bars_.clear();
    authorLanes_.clear();
    std::vector<std::string> authors = editor_.book().visibleAuthors();
    authors.emplace_back(detectorName);
    int lanes = 0;
    for (const std::string& author : authors) {
        std::vector<double> laneEndsS;
        for (const ShownTrack& shown : editor_.tracks()) {
            if (shown.track->author != author)
                continue;
            const auto lane =
                std::ranges::find_if(laneEndsS,
                                     [&](double endS) { return endS < shown.track->startS(); }) -
                laneEndsS.begin();
            laneEndsS.resize(std::max<std::size_t>(laneEndsS.size(), lane + 1));
            laneEndsS[lane] = shown.track->endS();
            bars_.push_back({shown, lanes + static_cast<int>(lane)});
        }
        if (!laneEndsS.empty())
            authorLanes_.emplace_back(lanes, author);
        lanes += static_cast<int>(laneEndsS.size());
    }
    const int room = viewport()->height() - 26;
    QScrollBar& scroll = *verticalScrollBar();
    scroll.setPageStep(room);
    scroll.setRange(0, lanes * laneHeight - room);
    for (const Bar& bar : bars_)
        if (bar.shown.selected)
            scroll.setValue(std::max((bar.lane + 1) * laneHeight - room,
                                     std::min(scroll.value(), bar.lane * laneHeight)));
    viewport()->update();
}

PlotFrame TrackTimeline::frame() const {
    const ViewModel& viewModel = *editor_.book().viewModel();
    const Timeline timeline = viewModel.timeline();
    const double lengthS =
        std::min(pageS_, timeline.secondsIn(std::max<Index>(1, viewModel.frameCount())));
    const double startS =
        timeline.startS +
        lengthS * std::floor(std::max(0.0, editor_.timeS() - timeline.startS) / lengthS);
    return {QRectF(viewport()->rect()).adjusted(authorWidth, 0, -20, -22),
            {startS, startS + lengthS}};
}

QRectF TrackTimeline::areaOf(const Bar& bar, const PlotFrame& plot) const {
    const double top = 5 + bar.lane * laneHeight - verticalScrollBar()->value();
    return {QPointF(plot.pixelOfX(bar.shown.track->startS()) - 2, top),
            QPointF(plot.pixelOfX(bar.shown.track->endS()) + 2, top + laneHeight - 4)};
}

QRectF TrackTimeline::barOf(const TrackId& id) const {
    for (const Bar& bar : bars_)
        if (bar.shown.track->id() == id)
            return areaOf(bar, frame());
    return {};
}

const TrackTimeline::Bar* TrackTimeline::barAt(const QPointF& pixel) const {
    for (const Bar& bar : bars_)
        if (areaOf(bar, frame()).adjusted(-2, -2, 2, 2).contains(pixel))
            return &bar;
    return nullptr;
}

void TrackTimeline::paintBar(QPainter& painter, const Bar& bar, const PlotFrame& plot) const {
    const Annotation& track = *bar.shown.track;
    const QRectF area = areaOf(bar, plot);
    if (!area.intersects(plot.area))
        return;
    QColor fill = bar.shown.colour;
    fill.setAlpha(bar.shown.selected ? 130 : 60);
    painter.setBrush(fill);
    painter.setPen(QPen(bar.shown.colour, bar.shown.selected ? 2 : 0.7));
    painter.drawRoundedRect(area, 3, 3);

    QString label = QString::fromStdString(track.name) + (track.charge > 0 ? " ↺" : " ↻");
    if (track.standing == Standing::Accepted || track.standing == Standing::Rejected)
        label += track.standing == Standing::Accepted ? " ✓" : " ✗";
    if (track.standing != Standing::Detected)
        label += ' ' + QString::fromStdString(track.note).simplified();
    painter.setPen(colours::text);
    const QRectF room = (area & plot.area).adjusted(4, 0, -2, 0);
    painter.drawText(room, Qt::AlignVCenter, label);

    // A key in nearly every frame says nothing.
    if (track.keys.size() > 2 &&
        2 * std::ssize(track.keys) > track.frames(editor_.book().viewModel()->timeline()).size())
        return;
    painter.setPen(Qt::NoPen);
    painter.setBrush(bar.shown.colour);
    for (const KeyFrame& key : track.keys)
        painter.drawPolygon(QPolygonF({{-3.5, 0}, {0, -4.5}, {3.5, 0}, {0, 4.5}})
                                .translated(plot.pixelOfX(key.timeS), area.bottom() - 1));
}

void TrackTimeline::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(viewport());
    painter.fillRect(rect(), colours::canvas);
    if (!editor_.book().viewModel())
        return;
    const PlotFrame plot = frame();
    plot.paintXTicks(painter, "s");
    if (bars_.empty())
        painter.drawText(plot.area, Qt::AlignCenter, tr("No tracks to show."));
    painter.setClipRect(QRectF(0, 0, width(), plot.area.bottom()));
    for (const auto& [lane, author] : authorLanes_) {
        const int top = 3 + lane * laneHeight - verticalScrollBar()->value();
        painter.setPen(colours::line);
        painter.drawLine(0, top, width(), top);
        painter.setPen(colours::quietText);
        painter.drawText(QRect(8, top, authorWidth, laneHeight), Qt::AlignVCenter,
                         fontMetrics().elidedText(QString::fromStdString(author), Qt::ElideRight,
                                                  authorWidth - 16));
    }
    painter.setClipRect(plot.area.adjusted(-5, 0, 5, 0));
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(pixelFont(11));
    for (const Bar& bar : bars_)
        paintBar(painter, bar, plot);
    plot.paintCursor(painter, editor_.timeS());
}

void TrackTimeline::resizeEvent(QResizeEvent* /*event*/) {
    arrange();
}

void TrackTimeline::mousePressEvent(QMouseEvent* event) {
    if (const Bar* bar = barAt(event->position()))
        editor_.select(bar->shown.track->id());
    mouseMoveEvent(event);
}

void TrackTimeline::mouseMoveEvent(QMouseEvent* event) {
    const PlotFrame plot = frame();
    emit scrubbed(std::max(plot.x.low + 0.004,
                           std::min(plot.xAt(event->position().x()), plot.x.high - 0.01)));
}

void TrackTimeline::wheelEvent(QWheelEvent* event) {
    if (!event->modifiers().testFlag(Qt::ControlModifier))
        return QAbstractScrollArea::wheelEvent(event);
    const Axis shown = frame().x;
    pageS_ = std::max(0.25, (shown.high - shown.low) * std::pow(1.002, -event->angleDelta().y()));
    viewport()->update();
}

bool TrackTimeline::viewportEvent(QEvent* event) {
    if (event->type() != QEvent::ToolTip)
        return QAbstractScrollArea::viewportEvent(event);
    const auto& help = static_cast<QHelpEvent&>(*event);
    const Bar* bar = barAt(help.pos());
    QToolTip::showText(help.globalPos(),
                       bar != nullptr ? Qt::convertFromPlainText(bar->shown.description()) : "");
    return true;
}

} // namespace atrialab
