#include "polydata/polydata.h"

#include <vtkCellArray.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkTriangleStrip.h>

namespace atrialab {

vtkSmartPointer<vtkPolyData> toPolyData(const Mesh& mesh) {
    const vtkNew<vtkPoints> points;
    points->SetDataTypeToDouble();
    for (const Vec3& vertex : mesh.vertices)
        points->InsertNextPoint(vertex.data());
    const vtkNew<vtkCellArray> faces;
    for (const auto& [a, b, c] : mesh.triangles)
        faces->InsertNextCell({a, b, c});
    auto surface = vtkSmartPointer<vtkPolyData>::New();
    surface->SetPoints(points);
    surface->SetPolys(faces);
    return surface;
}

Mesh toMesh(vtkPolyData& surface) {
    Mesh mesh;
    mesh.vertices.resize(surface.GetNumberOfPoints());
    for (Index vertex = 0; vertex < mesh.vertexCount(); ++vertex)
        surface.GetPoint(vertex, mesh.vertices[vertex].data());

    vtkIdType count = 0;
    const vtkIdType* corners = nullptr;
    const vtkNew<vtkCellArray> polygons;
    polygons->DeepCopy(surface.GetPolys());
    vtkCellArray* strips = surface.GetStrips();
    for (strips->InitTraversal(); strips->GetNextCell(count, corners) != 0;)
        vtkTriangleStrip::DecomposeStrip(static_cast<int>(count), corners, polygons);
    for (polygons->InitTraversal(); polygons->GetNextCell(count, corners) != 0;)
        for (vtkIdType corner = 2; corner < count; ++corner)
            mesh.triangles.push_back({static_cast<int>(corners[0]),
                                      static_cast<int>(corners[corner - 1]),
                                      static_cast<int>(corners[corner])});
    return mesh;
}

} // namespace atrialab
