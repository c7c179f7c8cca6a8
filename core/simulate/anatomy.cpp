#include "simulate/anatomy.h"

#include "geometry/clean_up.h"
#include "geometry/measures.h"
#include "geometry/remesh.h"
#include "geometry/shapes.h"
#include "geometry/topology.h"
#include "polydata/polydata.h"
#include "simulate/smooth_field.h"

#include <vtkClipPolyData.h>
#include <vtkFloatArray.h>
#include <vtkFlyingEdges3D.h>
#include <vtkImageData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataConnectivityFilter.h>

#include <algorithm>

namespace atrialab {
namespace {

/// A tapering tube with round ends.
struct Tube {
    Vec3 from;
    Vec3 to;
    double fromRadiusMm = 0;
    double toRadiusMm = 0;

    double signedDistanceMm(const Vec3& point) const {
        const Vec3 axis = to - from;
        const double along = std::clamp((point - from).dot(axis) / axis.squaredNorm(), 0.0, 1.0);
        return (point - from - along * axis).norm() - std::lerp(fromRadiusMm, toRadiusMm, along);
    }

    /// Negative on the far cap, which is cut away to open a vein or the valve.
    double keptMm(const Vec3& point) const {
        return std::max((to - point).dot((to - from).normalized()),
                        (point - to).norm() - toRadiusMm - 3);
    }
};

struct AtriumShape {
    Vec3 radiiMm;
    std::vector<Tube> openTubes;
    std::vector<Tube> appendage;
    SmoothField bulges;

    double signedDistanceMm(const Vec3& point) const {
        constexpr double blendMm = 6;
        double distance = (point.cwiseQuotient(radiiMm).norm() - 1) * radiiMm.mean();
        if (std::abs(distance) < 2 * blendMm)
            distance += 0.7 * bulges(point);
        for (const auto* tubes : {&openTubes, &appendage}) {
            for (const Tube& tube : *tubes) {
                const double other = tube.signedDistanceMm(point);
                const double overlap = std::max(0.0, 1 - std::abs(distance - other) / blendMm);
                distance = std::min(distance, other) - overlap * overlap * blendMm / 4;
            }
        }
        return distance;
    }
};

AtriumShape drawAtriumShape(Random& random) {
    const double size = random.uniform(0.88, 1.15);
    AtriumShape shape{
        size * Vec3{random.uniform(28, 33), random.uniform(20, 25), random.uniform(24, 28)},
        {},
        {},
        SmoothField(50, random)};
    const auto near = [&](const Vec3& direction) -> Vec3 {
        return (direction.normalized() + 0.1 * randomDirection(random)).normalized();
    };
    const auto onWall = [&](const Vec3& direction) -> Vec3 {
        return near(direction).cwiseProduct(shape.radiiMm);
    };

    for (const double side : {1, -1}) {
        for (const double height : {0.62, -0.12}) {
            const Vec3 ostium = onWall({0.72 * side, height > 0 ? 0.3 : 0.62, height});
            const Vec3 course = near({side, height > 0 ? 0.1 : 0.5, height > 0 ? 0.65 : -0.15});
            const double radiusMm = size * random.uniform(6, 8);
            shape.openTubes.push_back({ostium - 5 * course,
                                       ostium + random.uniform(11, 15) * course, radiusMm + 1,
                                       radiusMm - 0.5});
        }
    }
    const Vec3 annulus = onWall({0.3, -0.55, -0.75});
    const double valveMm = size * random.uniform(14, 17);
    shape.openTubes.push_back({0.4 * annulus, 1.12 * annulus, valveMm + 2, valveMm});

    const Vec3 neck = onWall({0.68, -0.66, 0.32});
    const Vec3 bend = neck + size * random.uniform(9, 14) * near({0.7, -0.6, 0.4});
    const Vec3 tip = bend + size * random.uniform(12, 18) * near({-0.15, -1, 0.1});
    shape.appendage = {{0.85 * neck, bend, 8 * size, 6.5 * size}, {bend, tip, 6 * size, 3.5}};
    return shape;
}

AtriumShape drawRightAtriumShape(Random& random) {
    const double size = random.uniform(0.88, 1.12);
    AtriumShape shape{
        size * Vec3{random.uniform(19, 23), random.uniform(21, 25), random.uniform(25, 30)},
        {},
        {},
        SmoothField(50, random)};
    for (const auto& [side, radiusMm] : {std::pair{1.0, 9.5}, {-1.0, 11.0}}) {
        const Vec3 ostium = Vec3(-0.1, 0.35, 0.9 * side).cwiseProduct(shape.radiiMm);
        shape.openTubes.push_back(
            {0.7 * ostium, ostium + Vec3(0, 0, 9 * side), size * radiusMm + 1, size * radiusMm});
    }
    const Vec3 annulus = Vec3(0.5, -0.75, -0.45).cwiseProduct(shape.radiiMm);
    const double valveMm = size * random.uniform(14, 17);
    shape.openTubes.push_back({0.4 * annulus, 1.12 * annulus, valveMm + 2, valveMm});
    const Vec3 neck = Vec3(-0.1, -0.6, 0.6).cwiseProduct(shape.radiiMm);
    shape.appendage = {{neck, neck + size * Vec3(8, -12, 9), 11 * size, 5}};
    return shape;
}

vtkSmartPointer<vtkPolyData> closedSurface(const AtriumShape& shape) {
    constexpr double voxelMm = 1.5;
    constexpr int voxels = 92;
    const vtkNew<vtkImageData> volume;
    volume->SetDimensions(voxels, voxels, voxels);
    volume->SetSpacing(voxelMm, voxelMm, voxelMm);
    volume->SetOrigin(Vec3::Constant(-voxelMm * voxels / 2).eval().data());
    volume->AllocateScalars(VTK_FLOAT, 1);
    auto* distances = static_cast<float*>(volume->GetScalarPointer());
    for (vtkIdType voxel = 0; voxel < volume->GetNumberOfPoints(); ++voxel)
        distances[voxel] =
            static_cast<float>(shape.signedDistanceMm(Vec3(volume->GetPoint(voxel))));

    const vtkNew<vtkFlyingEdges3D> contour;
    contour->SetInputData(volume);
    contour->SetValue(0, 0);
    contour->ComputeNormalsOff();
    contour->Update();
    return contour->GetOutput();
}

Mesh wallOf(const AtriumShape& shape, const char* name) {
    const auto surface = closedSurface(shape);
    const vtkNew<vtkFloatArray> kept;
    for (vtkIdType vertex = 0; vertex < surface->GetNumberOfPoints(); ++vertex) {
        double keptMm = std::numeric_limits<double>::infinity();
        for (const Tube& tube : shape.openTubes)
            keptMm = std::min(keptMm, tube.keptMm(Vec3(surface->GetPoint(vertex))));
        kept->InsertNextValue(static_cast<float>(keptMm));
    }
    surface->GetPointData()->SetScalars(kept);

    const vtkNew<vtkClipPolyData> opened;
    opened->SetInputData(surface);
    const vtkNew<vtkPolyDataConnectivityFilter> largest;
    largest->SetInputConnection(opened->GetOutputPort());
    largest->SetExtractionModeToLargestRegion();
    largest->Update();
    Mesh mesh = cleanUp(toMesh(*largest->GetOutput())).mesh;
    mesh.name = name;
    return mesh;
}

Mesh smoothShell(Random& random) {
    Mesh mesh =
        ellipsoid({random.uniform(26, 40), random.uniform(22, 32), random.uniform(22, 32)}, 5);
    const SmoothField bulges(70, random);
    const double depth = random.uniform(0, 0.07);
    for (Vec3& vertex : mesh.vertices)
        vertex *= 1 + depth * bulges(vertex);
    mesh.name = "Shell";
    return mesh;
}

} // namespace

Mesh generateAnatomy(AnatomyKind kind, double edgeMm, Random& random) {
    const Mesh mesh = kind == AnatomyKind::Shell ? smoothShell(random)
                                                 : wallOf(drawAtriumShape(random), "Left atrium");
    return remesh(mesh, nodeCountForEdge(mesh, edgeMm));
}

Mesh generateRightAtrium(double edgeMm, Random& random) {
    Mesh mesh = wallOf(drawRightAtriumShape(random), "Right atrium");
    for (Vec3& vertex : mesh.vertices)
        vertex += Vec3(-40, -26, -8);
    return remesh(mesh, nodeCountForEdge(mesh, edgeMm));
}

std::vector<Vec3> generateFibres(const Mesh& mesh, Random& random) {
    const std::vector<Vec3> openings = openingCentres(mesh);
    const SmoothField swirl(90, random);
    const Vec3 background = randomDirection(random);
    std::vector<Vec3> fibres;
    for (const Triangle& triangle : mesh.triangles) {
        const Vec3 centre = triangleCentre(mesh, triangle);
        const Vec3 normal = areaVector(mesh, triangle).normalized();
        // Fibres run across this, the gradient of a sum of bumps, one on each opening.
        Vec3 across = 0.1 * background;
        for (const Vec3& opening : openings)
            across += (opening - centre).normalized() * std::exp(-(opening - centre).norm() / 15);
        fibres.push_back(Eigen::AngleAxisd(0.3 * swirl(centre), normal) *
                         normal.cross(across).normalized());
    }
    return fibres;
}

std::vector<Vec3> openingCentres(const Mesh& mesh) {
    auto rims = openingsOf(mesh);
    std::ranges::stable_sort(rims, std::greater{}, [](const auto& rim) { return rim.size(); });
    std::vector<Vec3> centres;
    centres.reserve(rims.size());
    for (const auto& rim : rims)
        centres.push_back(centreOf(mesh, rim));
    return centres;
}

} // namespace atrialab
