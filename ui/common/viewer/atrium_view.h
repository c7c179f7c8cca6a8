#pragma once

#include "ui/common/viewer/legend.h"
#include "ui/common/viewer/markers.h"
#include "ui/common/viewer/vtk_widget.h"
#include "ui/common/viewer/wall_actor.h"

class vtkPlane;

namespace atrialab {

/// What is drawn besides the wall's colours.
struct DisplaySettings {
    ScaleSettings scales;
    bool electrodes = true;
    bool rotors = true;
    bool trails = false;
    bool names = false; ///< The electrodes', with their splines.
    bool onWhite = false;
};

/// The chamber in 3D, coloured by one layer at one time, under its legend. The mouse and the
/// keyboard turn it and point at its wall.
class AtriumView : public VtkWidget {
    Q_OBJECT
public:
    AtriumView();
    ~AtriumView() override;

    void setColouring(std::shared_ptr<const Colouring> colouring);
    void setDisplay(const DisplaySettings& display);
    void setTime(double timeS);
    void setTracks(ShownTracks tracks);
    void setProbe(const std::optional<Vec3>& place);
    void setMarks(const WallMarks& marks);
    void setViewpoint(const Viewpoint& viewpoint);

    const Legend& legend() const { return legend_; }
    /// The value under the pointer, or else under the crosshair; empty off the wall.
    QString readout() const;
    const WallActor& wall() const { return wall_; }

    /// These need a colouring.
    Lens lens() const;
    std::optional<Vec3> placeAtCrosshair();

    /// Without the legend, for a picture of `size` that has `pixels`. For a view that is not shown.
    QImage snapshot(const QSizeF& size, const QSize& pixels);

signals:
    /// By the user.
    void viewpointChanged(const atrialab::Viewpoint& viewpoint);
    void placeChosen(const std::optional<atrialab::Vec3>& place);

protected:
    void paintGL() override;
    void resizeGL(int width, int height) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    class Overlay;

    vtkSmartPointer<vtkActor> addMarkerActor();
    void updateMarkers();
    void updateMarks();
    void aimCamera();
    void changeViewpoint(const std::function<void(Viewpoint&)>& change);
    void zoomBy(double factor);
    void moveCrosshair(const QPointF& step);

    Legend legend_;
    DisplaySettings display_;
    double timeS_ = 0;
    ShownTracks tracks_;
    std::optional<Vec3> probe_;
    std::optional<QSizeF> snapshotSize_;

    WallActor wall_;
    vtkSmartPointer<vtkPlane> cut_;
    vtkSmartPointer<vtkActor> dotActor_;
    vtkSmartPointer<vtkActor> trackActor_;
    vtkSmartPointer<vtkActor> markActor_;
    WallMarks marks_;
    bool marksOutdated_ = true;
    std::optional<QPointF> pointer_;
    std::vector<Dot> dots_;
    bool markersOutdated_ = true;

    Overlay* overlay_;
    std::optional<QPointF> crosshair_; ///< Shown from the first key until the next click.
    QPointF lastMouse_;
    std::optional<QPointF> clickStart_; ///< Until the press becomes a drag.
};

/// One step in the direction of an arrow key, with y downwards; null for other keys.
QPointF directionOfKey(int key);

} // namespace atrialab
