#include "geometry/vertex_locator.h"

#include "polydata/polydata.h"

#include <vtkPolyData.h>
#include <vtkStaticPointLocator.h>

namespace atrialab {

struct VertexLocator::Search {
    std::vector<Vec3> vertices;
    vtkNew<vtkStaticPointLocator> locator;
};

VertexLocator::VertexLocator(const Mesh& mesh) {
    auto search = std::make_shared<Search>();
    search->vertices = mesh.vertices;
    search->locator->SetDataSet(toPolyData({.vertices = mesh.vertices}));
    search->locator->BuildLocator();
    search_ = std::move(search);
}

Index VertexLocator::nearest(const Vec3& point) const {
    return point.allFinite() ? std::max<Index>(0, search_->locator->FindClosestPoint(point.data()))
                             : 0;
}

double VertexLocator::distanceMm(const Vec3& point) const {
    return (search_->vertices[nearest(point)] - point).norm();
}

} // namespace atrialab
