#pragma once

#include "ui/common/viewer/atrium_view.h"
#include "ui/workspaces/mapping/annotate/track_editor.h"

#include <QPointer>

namespace atrialab {

/// While active, lets the mouse and the arrow keys work on tracks in the 3D views. Whatever misses
/// a track is left to the view.
class WallTool : public QObject {
    Q_OBJECT
public:
    WallTool(TrackEditor& editor, QObject* parent);

    void attach(AtriumView& view);
    void setActive(bool active);
    bool isActive() const { return active_; }

    /// These give the keyboard to the view that was last used.
    void focusView();
    std::optional<Vec3> placeAtCrosshair();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    bool press(const AtriumView& view, const QMouseEvent& event);
    bool drag(const AtriumView& view, const QMouseEvent& event);
    bool nudge(const AtriumView& view, const QKeyEvent& event);
    const Annotation* trackNear(const Vec3& place) const;

    TrackEditor& editor_;
    QPointer<AtriumView> firstView_;
    QPointer<AtriumView> lastView_;
    bool active_ = false;
    bool pressTaken_ = false;
    std::optional<QPointF>
        grabOffset_;                 ///< From the mouse to the middle of the track that it holds.
    std::optional<QPointF> stillAt_; ///< Until the mouse has really moved.
};

} // namespace atrialab
