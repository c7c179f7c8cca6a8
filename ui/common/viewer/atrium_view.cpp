#include "ui/common/viewer/atrium_view.h"

#include "polydata/polydata.h"
#include "ui/common/style/theme.h"
#include "ui/common/viewer/direction_arrows.h"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>

#include <vtkActor.h>
#include <vtkCamera.h>
#include <vtkPlane.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>
#include <vtkUnsignedCharArray.h>

namespace atrialab {
namespace {

void showMarkers(vtkActor& actor, const Markers& markers) {
    actor.SetVisibility(markers.colours.empty() ? 0 : 1);
    const vtkNew<vtkUnsignedCharArray> colours;
    colours->SetNumberOfComponents(3);
    for (const QRgb colour : markers.colours)
        colours->InsertNextTuple3(qRed(colour), qGreen(colour), qBlue(colour));
    const auto shapes = toPolyData(markers.mesh);
    shapes->GetPointData()->SetScalars(colours);
    actor.GetMapper()->SetInputDataObject(shapes);
}

} // namespace

/// A widget of its own, so that playing does not repaint it.
class AtriumView::Overlay : public QWidget {
public:
    explicit Overlay(AtriumView& view) : QWidget(&view), view_(view) {
        setAttribute(Qt::WA_TransparentForMouseEvents);
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        if (!view_.legend_.colouring) {
            painter.setPen(colours::quietText);
            painter.drawText(rect(), Qt::TextWordWrap | static_cast<int>(Qt::AlignCenter),
                             view_.accessibleDescription());
            return;
        }
        view_.legend_.paint(painter, size());
        if (const QString value = view_.readout(); !value.isEmpty()) {
            QRectF box = painter.fontMetrics().boundingRect(value).adjusted(-5, -2, 5, 2);
            box.moveBottomLeft((view_.pointer_ ? *view_.pointer_ : *view_.crosshair_) +
                               QPointF(10, -8));
            box.moveRight(std::min<double>(box.right(), width()));
            painter.fillRect(box, colours::canvas);
            painter.setPen(colours::text);
            painter.drawText(box, Qt::AlignCenter, value);
        }
        if (!view_.crosshair_)
            return;
        for (const QPen& pen : {QPen(Qt::black, 3), QPen(Qt::white, 1)}) {
            painter.setPen(pen);
            for (const QPointF arm : {QPointF(1, 0), QPointF(-1, 0), QPointF(0, 1), QPointF(0, -1)})
                painter.drawLine(*view_.crosshair_ + 4 * arm, *view_.crosshair_ + 12 * arm);
        }
    }

private:
    AtriumView& view_;
};

AtriumView::AtriumView()
    : cut_(vtkSmartPointer<vtkPlane>::New()), dotActor_(addMarkerActor()),
      trackActor_(addMarkerActor()), markActor_(addMarkerActor()), overlay_(new Overlay(*this)) {
    setMinimumSize(220, 130);
    setFocusPolicy(Qt::StrongFocus);
    setMouseTracking(true);
    setAccessibleName(tr("The chamber"));
    wall_.actor()->VisibilityOff();
    renderer().AddActor(wall_.actor());
}

AtriumView::~AtriumView() = default;

vtkSmartPointer<vtkActor> AtriumView::addMarkerActor() {
    auto actor = vtkSmartPointer<vtkActor>::New();
    actor->SetMapper(vtkNew<vtkPolyDataMapper>());
    actor->GetProperty()->LightingOff();
    actor->VisibilityOff();
    renderer().AddActor(actor);
    return actor;
}

void AtriumView::setColouring(std::shared_ptr<const Colouring> colouring) {
    legend_.colouring = std::move(colouring);
    for (vtkActor* actor : {wall_.actor(), dotActor_.Get(), trackActor_.Get(), markActor_.Get()})
        actor->VisibilityOff();
    wall_.actor()->SetVisibility(legend_.colouring ? 1 : 0);
    dots_.clear();
    setDisplay(display_);
}

void AtriumView::setDisplay(const DisplaySettings& display) {
    display_ = display;
    legend_.settings = display.scales;
    legend_.onWhite = display.onWhite;
    const QColor background = display.onWhite ? onPaper(colours::canvas) : colours::canvas;
    renderer().SetBackground(background.redF(), background.greenF(), background.blueF());
    marksOutdated_ = true;
    if (legend_.colouring)
        setAccessibleDescription(legend_.inWords());
    overlay_->update();
    markersOutdated_ = true;
    update();
}

void AtriumView::setTime(double timeS) {
    const double beforeS = std::exchange(timeS_, timeS);
    // Scrolling through signals need not redraw a wall on which nothing moves.
    if (const Colouring* shown = legend_.colouring.get();
        shown != nullptr && tracks_.empty() && shown->frameAt(timeS) == shown->frameAt(beforeS) &&
        electrodeDots(*shown->viewModel(), timeS) == electrodeDots(*shown->viewModel(), beforeS))
        return;
    marksOutdated_ = marksOutdated_ || display_.names;
    if (pointer_ || crosshair_)
        overlay_->update();
    markersOutdated_ = true;
    update();
}

void AtriumView::setTracks(ShownTracks tracks) {
    tracks_ = std::move(tracks);
    markersOutdated_ = true;
    update();
}

void AtriumView::setProbe(const std::optional<Vec3>& place) {
    probe_ = place;
    markersOutdated_ = true;
    update();
}

void AtriumView::setMarks(const WallMarks& marks) {
    marks_ = marks;
    marksOutdated_ = true;
    update();
}

QString AtriumView::readout() const {
    const std::optional<QPointF> pixel = pointer_ ? pointer_ : crosshair_;
    const auto place = pixel && legend_.colouring ? lens().pick(*pixel) : std::nullopt;
    return place ? legend_.colouring->valueInWords(*place, timeS_) : QString();
}

void AtriumView::updateMarks() {
    const ViewModel& viewModel = *legend_.colouring->viewModel();
    WallMarks marks = marks_;
    if (display_.names && display_.electrodes && viewModel.hasWall()) {
        const WallMarks names = electrodeNames(viewModel, timeS_);
        marks.labels.insert(marks.labels.end(), names.labels.begin(), names.labels.end());
        marks.strokes.insert(marks.strokes.end(), names.strokes.begin(), names.strokes.end());
    }
    showMarkers(*markActor_, marks.shapes(viewModel));
    if (!legend_.labels.empty() || !marks.labels.empty() || legend_.key != marks.key)
        overlay_->update();
    legend_.labels = marks.labels;
    legend_.key = marks.key;
}

void AtriumView::setViewpoint(const Viewpoint& viewpoint) {
    legend_.viewpoint = viewpoint;
    overlay_->update();
    update();
}

Lens AtriumView::lens() const {
    return {legend_.viewpoint, *legend_.colouring->viewModel(), snapshotSize_.value_or(size())};
}

std::optional<Vec3> AtriumView::placeAtCrosshair() {
    moveCrosshair({});
    return lens().pick(*crosshair_);
}

QImage AtriumView::snapshot(const QSizeF& size, const QSize& pixels) {
    snapshotSize_ = size;
    setAttribute(Qt::WA_DontShowOnScreen);
    setFixedSize(pixels);
    show();
    return grabFramebuffer();
}

void AtriumView::updateMarkers() {
    const ViewModel& viewModel = *legend_.colouring->viewModel();
    std::vector<Dot> dots =
        display_.electrodes ? electrodeDots(viewModel, timeS_) : std::vector<Dot>();
    if (probe_ && viewModel.hasWall())
        dots.push_back({viewModel.projector().project(*probe_).position,
                        1.6 * viewModel.markerScale(), colours::probe.rgb()});
    if (dots != dots_)
        showMarkers(*dotActor_, dotMarkers(dots_ = dots));
    showMarkers(*trackActor_,
                withDirectionArrows(trackMarkers(viewModel, tracks_, timeS_, display_.trails),
                                    *legend_.colouring));
}

void AtriumView::aimCamera() {
    const Lens view = lens();
    const Viewpoint& viewpoint = legend_.viewpoint;
    const double radiusMm = legend_.colouring->viewModel()->radiusMm();
    vtkCamera& camera = *renderer().GetActiveCamera();
    camera.SetFocalPoint(view.focus().data());
    camera.SetPosition((view.focus() + 10 * radiusMm * viewpoint.side).eval().data());
    camera.SetViewUp(viewpoint.up.data());
    camera.SetParallelScale(view.mmPerPixel() * snapshotSize_.value_or(size()).height() / 2);
    camera.SetClippingRange(7 * radiusMm, 13 * radiusMm);
    cut_->SetOrigin(view.cutOrigin().data());
    cut_->SetNormal((-viewpoint.cutSide).eval().data());
    // Even a plane that cuts nothing would cost each pixel a test.
    for (vtkActor* actor : {wall_.actor(), dotActor_.Get(), trackActor_.Get(), markActor_.Get()}) {
        if (viewpoint.cutDepth == 0)
            actor->GetMapper()->RemoveAllClippingPlanes();
        else if (actor->GetMapper()->GetNumberOfClippingPlanes() == 0)
            actor->GetMapper()->AddClippingPlane(cut_);
    }
}

void AtriumView::paintGL() {
    if (legend_.colouring) {
        wall_.show(legend_.colouring, display_.scales, timeS_);
        if (std::exchange(markersOutdated_, false))
            updateMarkers();
        if (std::exchange(marksOutdated_, false))
            updateMarks();
        aimCamera();
    }
    VtkWidget::paintGL();
}

void AtriumView::resizeGL(int /*width*/, int /*height*/) {
    overlay_->resize(size());
    crosshair_.reset();
}

void AtriumView::changeViewpoint(const std::function<void(Viewpoint&)>& change) {
    Viewpoint viewpoint = legend_.viewpoint;
    change(viewpoint);
    setViewpoint(viewpoint);
    emit viewpointChanged(viewpoint);
}

void AtriumView::zoomBy(double factor) {
    changeViewpoint(
        [&](Viewpoint& view) { view.zoom = std::clamp(view.zoom * factor, 0.3, 30.0); });
}

void AtriumView::moveCrosshair(const QPointF& step) {
    pointer_.reset();
    const QPointF moved =
        crosshair_.value_or(lens().pixelOf(legend_.colouring->viewModel()->centre())) + step;
    crosshair_ = {std::clamp<double>(moved.x(), 0, width()),
                  std::clamp<double>(moved.y(), 0, height())};
    overlay_->update();
}

void AtriumView::mousePressEvent(QMouseEvent* event) {
    clickStart_ = lastMouse_ = event->position();
    if (std::exchange(crosshair_, std::nullopt))
        overlay_->update();
}

void AtriumView::leaveEvent(QEvent* /*event*/) {
    pointer_.reset();
    overlay_->update();
}

void AtriumView::mouseMoveEvent(QMouseEvent* event) {
    pointer_ = event->buttons() == Qt::NoButton ? std::optional(event->position()) : std::nullopt;
    if (pointer_)
        return overlay_->update();
    if (!legend_.colouring || (clickStart_ && (event->position() - *clickStart_).manhattanLength() <
                                                  QApplication::startDragDistance() / 2.0))
        return;
    clickStart_.reset();
    const QPointF moved = event->position() - std::exchange(lastMouse_, event->position());
    changeViewpoint([&](Viewpoint& view) {
        if (event->buttons().testFlag(Qt::LeftButton))
            view.turn(3.5 * moved.x() / height(), 3.5 * moved.y() / height());
        else
            view.panMm += lens().mmPerPixel() * Eigen::Vector2d(-moved.x(), moved.y());
    });
}

void AtriumView::mouseReleaseEvent(QMouseEvent* event) {
    if (std::exchange(clickStart_, std::nullopt) && event->button() == Qt::LeftButton &&
        legend_.colouring)
        emit placeChosen(lens().pick(event->position()));
}

void AtriumView::wheelEvent(QWheelEvent* event) {
    zoomBy(std::pow(1.001, event->angleDelta().y()));
}

void AtriumView::keyPressEvent(QKeyEvent* event) {
    const QPointF direction = directionOfKey(event->key());
    if (!legend_.colouring)
        event->ignore();
    else if (!direction.isNull() && event->modifiers().testFlag(Qt::ControlModifier))
        changeViewpoint(
            [&](Viewpoint& view) { view.turn(direction.x() * pi / 12, direction.y() * pi / 12); });
    else if (!direction.isNull())
        moveCrosshair(2 / lens().mmPerPixel() * direction);
    else if (event->key() == Qt::Key_Plus || event->key() == Qt::Key_Minus)
        zoomBy(event->key() == Qt::Key_Plus ? 1.2 : 1 / 1.2);
    else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)
        emit placeChosen(placeAtCrosshair());
    else
        VtkWidget::keyPressEvent(event);
}

QPointF directionOfKey(int key) {
    const auto is = [key](Qt::Key arrow) { return key == arrow ? 1.0 : 0.0; };
    return {is(Qt::Key_Right) - is(Qt::Key_Left), is(Qt::Key_Down) - is(Qt::Key_Up)};
}

} // namespace atrialab
