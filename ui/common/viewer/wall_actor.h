#pragma once

#include "ui/common/viewer/colouring.h"

#include <vtkSmartPointer.h>

class vtkActor;
class vtkFloatArray;

namespace atrialab {

/// The chamber's wall in VTK. Colours are looked up for each pixel, so that isochrones and
/// thresholds are sharp, and a new frame costs one small array.
class WallActor {
public:
    WallActor();
    ~WallActor();

    vtkActor* actor() const;

    /// Redoes only what has changed since the last call.
    void show(const std::shared_ptr<const Colouring>& colouring, const ScaleSettings& settings,
              double timeS);

    /// How often the wall has been recoloured.
    int recolourings() const { return recolourings_; }

private:
    void setWall(const ViewModel& viewModel);
    void setScale(const Field& field);

    vtkSmartPointer<vtkActor> actor_;
    vtkSmartPointer<vtkFloatArray> shades_;
    std::shared_ptr<const Colouring> colouring_;
    ScaleSettings settings_;
    Axis axis_;
    std::optional<Index> frame_;
    int recolourings_ = 0;
};

} // namespace atrialab
