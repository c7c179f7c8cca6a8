#pragma once

#include "ui/viewer/scenery.h"
#include "ui/viewer/vtk_widget.h"

class vtkActor;
class vtkPolyData;

namespace atrialab {

/// What is drawn of a scenery.
struct DisplaySettings {
    Layer layer = Layer::Phase;
    bool electrodes = true;
    bool rotors = true;
};

/// The chamber in 3D, coloured by one frame of its map.
class AtriumView : public VtkWidget {
    Q_OBJECT
public:
    AtriumView();
    ~AtriumView() override;

    /// The camera stays if the chamber does.
    void setScenery(std::shared_ptr<const Scenery> scenery);
    void setDisplay(const DisplaySettings& display);
    void setFrame(Index frame);
    void resetCamera();

protected:
    void paintGL() override;

private:
    vtkSmartPointer<vtkActor> addActor();

    std::shared_ptr<const Scenery> scenery_;
    DisplaySettings display_;
    Index frame_ = 0;
    vtkSmartPointer<vtkPolyData> wall_;
    vtkSmartPointer<vtkActor> wallActor_;
    vtkSmartPointer<vtkActor> lightMarkers_;
    vtkSmartPointer<vtkActor> darkMarkers_;
    vtkSmartPointer<vtkActor> faultyMarkers_;
};

} // namespace atrialab
