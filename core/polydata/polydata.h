#pragma once

#include "study/mesh.h"

#include <vtkSmartPointer.h>

class vtkPolyData;

namespace atrialab {

vtkSmartPointer<vtkPolyData> toPolyData(const Mesh& mesh);

/// Polygons and strips become triangles; points keep their order.
Mesh toMesh(vtkPolyData& surface);

} // namespace atrialab
