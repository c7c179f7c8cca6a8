#include "ui/workspaces/mapping/annotate/wall_tool.h"

#include <QMouseEvent>

namespace atrialab {

WallTool::WallTool(TrackEditor& editor, QObject* parent) : QObject(parent), editor_(editor) {}

void WallTool::attach(AtriumView& view) {
    view.installEventFilter(this);
    if (firstView_ == nullptr)
        firstView_ = lastView_ = &view;
}

void WallTool::setActive(bool active) {
    active_ = active;
}

void WallTool::focusView() {
    if (!lastView_->isVisible())
        lastView_ = firstView_;
    lastView_->setFocus();
}

std::optional<Vec3> WallTool::placeAtCrosshair() {
    focusView();
    return lastView_->legend().colouring ? lastView_->placeAtCrosshair() : std::nullopt;
}

bool WallTool::eventFilter(QObject* watched, QEvent* event) {
    auto* view = qobject_cast<AtriumView*>(watched);
    if (view != nullptr && event->type() == QEvent::FocusIn)
        lastView_ = view;
    if (!active_ || view == nullptr || !view->legend().colouring)
        return false;
    switch (event->type()) {
    case QEvent::MouseButtonPress:
    case QEvent::MouseButtonDblClick:
        return pressTaken_ = press(*view, static_cast<QMouseEvent&>(*event));
    case QEvent::MouseMove:
        return drag(*view, static_cast<QMouseEvent&>(*event));
    case QEvent::MouseButtonRelease:
        grabOffset_.reset();
        editor_.endDrag();
        return std::exchange(pressTaken_, false);
    case QEvent::KeyPress:
        return nudge(*view, static_cast<QKeyEvent&>(*event));
    default:
        return false;
    }
}

const Annotation* WallTool::trackNear(const Vec3& place) const {
    const ViewModel& viewModel = *editor_.book().viewModel();
    const Index frame = viewModel.timeline().nearestSample(editor_.timeS());
    const Annotation* nearest = nullptr;
    const double scale = viewModel.markerScale();
    double nearestMm = 6 * scale;
    for (const ShownTrack& shown : editor_.tracks()) {
        if (const Span life = shown.track->frames(viewModel.timeline());
            !shown.selected && (frame < life.first || frame >= life.end))
            continue;
        const Vec3 position =
            viewModel.projector().project(shown.track->positionAt(editor_.timeS())).position;
        // Of two in one place, the selected one can still be held.
        if (const double distanceMm = (position - place).norm() - (shown.selected ? scale : 0);
            distanceMm < nearestMm) {
            nearest = shown.track.get();
            nearestMm = distanceMm;
        }
    }
    return nearest;
}

bool WallTool::press(const AtriumView& view, const QMouseEvent& event) {
    const auto place = view.lens().pick(event.position());
    if (event.button() != Qt::LeftButton || !place)
        return false;
    if (event.type() == QEvent::MouseButtonDblClick) {
        editor_.place(place);
    } else if (event.modifiers().testFlag(Qt::ShiftModifier)) {
        editor_.setKey(place);
    } else if (const Annotation* track = trackNear(*place)) {
        stillAt_ = event.position();
        grabOffset_ = view.lens().pixelOf(track->positionAt(editor_.timeS())) - event.position();
        editor_.select(track->id());
    } else {
        return false;
    }
    return true;
}

bool WallTool::drag(const AtriumView& view, const QMouseEvent& event) {
    if (!grabOffset_ || (stillAt_ && (event.position() - *stillAt_).manhattanLength() < 4))
        return pressTaken_;
    stillAt_.reset();
    if (const auto place = view.lens().pick(event.position() + *grabOffset_))
        editor_.dragTo(*place);
    return true;
}

bool WallTool::nudge(const AtriumView& view, const QKeyEvent& event) {
    QPointF stepMm = directionOfKey(event.key());
    const Annotation* track = editor_.selected();
    if (stepMm.isNull() || !event.modifiers().testFlag(Qt::ShiftModifier) || track == nullptr)
        return false;
    stepMm *= editor_.book().viewModel()->markerScale();
    const Viewpoint& viewpoint = view.legend().viewpoint;
    const Projector& wall = editor_.book().viewModel()->projector();
    const Vec3 now = wall.project(track->positionAt(editor_.timeS())).position;
    editor_.setKey(
        wall.project(now + stepMm.x() * viewpoint.right() - stepMm.y() * viewpoint.up).position);
    return true;
}

} // namespace atrialab
