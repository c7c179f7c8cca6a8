#include "ui/viewer/atrium_view.h"

#include "polydata/polydata.h"
#include "ui/viewer/markers.h"

#include <vtkActor.h>
#include <vtkCamera.h>
#include <vtkFloatArray.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>
#include <vtkUnsignedCharArray.h>

namespace atrialab {

AtriumView::AtriumView()
    : wallActor_(addActor()), lightMarkers_(addActor()), darkMarkers_(addActor()),
      faultyMarkers_(addActor()) {
    setMinimumSize(300, 220);
    // Mostly ambient light, so that shading is not mistaken for a value on the colour bar.
    wallActor_->GetProperty()->SetAmbient(0.5);
    wallActor_->GetProperty()->SetDiffuse(0.5);
    for (const auto& markers : {lightMarkers_, darkMarkers_, faultyMarkers_})
        markers->GetProperty()->LightingOff();
    faultyMarkers_->GetProperty()->SetColor(0.7, 0.1, 0.1);
    darkMarkers_->GetProperty()->SetColor(0.02, 0.02, 0.03);
}

AtriumView::~AtriumView() = default;

vtkSmartPointer<vtkActor> AtriumView::addActor() {
    auto actor = vtkSmartPointer<vtkActor>::New();
    actor->SetMapper(vtkNew<vtkPolyDataMapper>());
    renderer().AddActor(actor);
    return actor;
}

void AtriumView::setScenery(std::shared_ptr<const Scenery> scenery) {
    const bool sameChamber = scenery_ && scenery_->wall().vertices == scenery->wall().vertices;
    scenery_ = std::move(scenery);
    frame_ = 0;
    wall_ = toPolyData(scenery_->wall());
    const vtkNew<vtkFloatArray> normals;
    normals->SetNumberOfComponents(3);
    for (const Vec3& normal : scenery_->normals())
        normals->InsertNextTuple(normal.data());
    wall_->GetPointData()->SetNormals(normals);
    wallActor_->GetMapper()->SetInputDataObject(wall_);
    if (!sameChamber)
        resetCamera();
    update();
}

void AtriumView::setDisplay(const DisplaySettings& display) {
    display_ = display;
    update();
}

void AtriumView::setFrame(Index frame) {
    frame_ = frame;
    update();
}

void AtriumView::resetCamera() {
    const Vec3 side = scenery_->bestSide();
    const Vec3 centre(wall_->GetCenter());
    double radiusMm = 0;
    for (const Vec3& vertex : scenery_->wall().vertices)
        radiusMm = std::max(radiusMm, (vertex - centre).cross(side).norm());
    vtkCamera& camera = *renderer().GetActiveCamera();
    camera.SetFocalPoint(centre.data());
    camera.SetPosition((centre + 10 * radiusMm * side).eval().data());
    camera.SetViewUp((std::abs(side.z()) < 0.95 ? Vec3::UnitZ() : Vec3::UnitY()).eval().data());
    camera.OrthogonalizeViewUp();
    camera.SetWindowCenter(0, 0);
    camera.SetParallelScale(0.88 * radiusMm);
    update();
}

void AtriumView::paintGL() {
    if (scenery_) {
        const Index frame = std::clamp<Index>(frame_, 0, scenery_->frameCount() - 1);
        const vtkNew<vtkUnsignedCharArray> colours;
        colours->SetNumberOfComponents(3);
        colours->SetNumberOfTuples(scenery_->wall().vertexCount());
        std::ranges::copy(scenery_->wallColours(display_.layer, frame), colours->GetPointer(0));
        wall_->GetPointData()->SetScalars(colours);
        const Markers markers = markersAt(*scenery_, frame, display_.electrodes, display_.rotors);
        lightMarkers_->GetMapper()->SetInputDataObject(toPolyData(markers.light));
        darkMarkers_->GetMapper()->SetInputDataObject(toPolyData(markers.dark));
        faultyMarkers_->GetMapper()->SetInputDataObject(toPolyData(markers.faulty));
    }
    VtkWidget::paintGL();
}

} // namespace atrialab
