#include "geometry/projection.h"

#include "geometry/measures.h"
#include "polydata/polydata.h"

#include <vtkGenericCell.h>
#include <vtkPolyData.h>
#include <vtkStaticCellLocator.h>

namespace atrialab {

struct Projector::Search {
    Mesh mesh;
    vtkSmartPointer<vtkPolyData> surface;
    vtkNew<vtkStaticCellLocator> locator;
    vtkNew<vtkGenericCell> cell;
};

Projector::Projector(const Mesh& mesh) : search_(std::make_unique<Search>()) {
    search_->mesh = mesh;
    search_->surface = toPolyData(mesh);
    search_->locator->SetDataSet(search_->surface);
    search_->locator->SetNumberOfCellsPerNode(1);
    search_->locator->BuildLocator();
}

Projector::~Projector() = default;

SurfacePoint Projector::project(const Vec3& point) const {
    SurfacePoint nearest;
    vtkIdType face = 0;
    int subCell = 0;
    double squaredDistance = 0;
    search_->locator->FindClosestPoint(point.data(), nearest.position.data(), search_->cell, face,
                                       subCell, squaredDistance);
    const Mesh& mesh = search_->mesh;
    nearest.corners = mesh.triangles.at(face);
    const auto gradients = hatGradients(mesh, nearest.corners);
    const Vec3 offset = nearest.position - triangleCentre(mesh, nearest.corners);
    for (int corner = 0; corner < 3; ++corner)
        nearest.weights[corner] = static_cast<float>(1.0 / 3 + gradients[corner].dot(offset));
    return nearest;
}

std::vector<SurfacePoint> Projector::project(const std::vector<Vec3>& points) const {
    std::vector<SurfacePoint> projected;
    projected.reserve(points.size());
    for (const Vec3& point : points)
        projected.push_back(project(point));
    return projected;
}

} // namespace atrialab
