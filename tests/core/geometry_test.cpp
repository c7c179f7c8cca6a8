#include "geometry/clean_up.h"
#include "geometry/geodesics.h"
#include "geometry/measures.h"
#include "geometry/projection.h"
#include "geometry/remesh.h"
#include "geometry/shapes.h"
#include "io/meshes/mesh_file.h"
#include "support/samples.h"
#include "support/suite.h"

namespace atrialab {

class GeometryTest : public QObject {
    Q_OBJECT

    static double areaSpread(const Mesh& mesh) {
        const Eigen::ArrayXd areas = vertexAreasMm2(mesh);
        return std::sqrt((areas / areas.mean() - 1).square().mean());
    }

private slots:
    void remeshingGivesAnEvenClosedSurface() {
        const Mesh even = remesh(ellipsoid({45, 25, 20}, 5), 400);
        QCOMPARE(even.vertexCount(), 400);
        QCOMPARE(even.triangleCount(), 2 * 400 - 4); // Euler's formula.
        QCOMPARE_LT(areaSpread(even), 0.2);
        for (const Vec3& vertex : even.vertices)
            VERIFY_NEAR(vertex.cwiseQuotient(Vec3(45, 25, 20)).norm(), 1, 0.005);
        for (const Triangle& triangle : even.triangles)
            QCOMPARE_GT(areaVector(even, triangle).dot(triangleCentre(even, triangle)), 0.0);
    }

    void remeshingKeepsOpeningsAndArea() {
        Mesh band = sphere(5);
        std::erase_if(band.triangles, [&](const Triangle& face) {
            return std::abs(triangleCentre(band, face).z()) > 25;
        });
        const Mesh even = remesh(cleanUp(band).mesh, 500);
        QCOMPARE(std::ssize(openingsOf(even)), 2);
        VERIFY_NEAR(surfaceAreaMm2(even) / (2 * pi * 30 * 50), 1, 0.04); // Archimedes' hat box.
    }

    void remeshingCopesWithFinsAndWithPartsThatTouch() {
        Mesh mesh = sphere(3);
        const auto count = static_cast<int>(mesh.vertexCount());
        const Mesh other = sphere(3);
        for (const Vec3& vertex : other.vertices)
            mesh.vertices.emplace_back(2 * other.vertices[0] - vertex);
        for (Triangle triangle : other.triangles) {
            for (int& corner : triangle)
                corner += corner == 0 ? 0 : count;
            mesh.triangles.push_back({triangle[2], triangle[1], triangle[0]});
        }
        mesh.triangles.push_back({mesh.triangles[9][0], mesh.triangles[9][1], count});
        mesh.triangles.push_back(mesh.triangles[20]);
        const Mesh even = remesh(mesh, 300);
        QCOMPARE(even.vertexCount(), 300);
        QCOMPARE(even.triangleCount(), 2 * 300 - 8); // Euler's formula, for two closed surfaces.
        VERIFY_NEAR(surfaceAreaMm2(even) / surfaceAreaMm2(other), 2, 0.08);
    }

    void pinningPutsVerticesOnPointsWithoutFolding() {
        Mesh mesh = sheet(6, 6, 5);
        pinVertices(mesh, {{6, 9, 0}, {17.4, 17.4, 0}, {17.6, 17.6, 0}});
        QVERIFY(mesh.vertices[13] == Vec3(6, 9, 0));
        for (const Triangle& triangle : mesh.triangles)
            QCOMPARE_GT(areaVector(mesh, triangle).z(), 3.0);
    }

    void aSmallMeshIsUsedAsItIs() {
        QVERIFY(coarsen(sphere(3), 258).vertices == sphere(3).vertices);
    }

    void realAtriaRemeshEvenly() {
        REQUIRE_REAL_DATA();
        for (const char* name : {"LA_model.vtk", "mesh_clipped_mitral.vtk", "mri_right.vtk"}) {
            const Mesh given =
                cleanUp(readMesh(Path(realData.toStdString()) / "meshes" / name)).mesh;
            const Mesh even = remesh(given, 500);
            QCOMPARE(even.vertexCount(), 500);
            QCOMPARE_LT(areaSpread(even), 0.35);
            VERIFY_NEAR(surfaceAreaMm2(even) / surfaceAreaMm2(given), 0.95, 0.07);
        }
    }

    void cleanUpWeldsAndTurnsOutwards() {
        const Mesh sound = sphere(2);
        Mesh soup;
        for (const auto& [a, b, c] : sound.triangles) {
            const auto first = static_cast<int>(soup.vertexCount());
            soup.vertices.insert(soup.vertices.end(),
                                 {sound.vertices[a], sound.vertices[b], sound.vertices[c]});
            soup.triangles.push_back(first % 2 == 0 ? Triangle{first, first + 2, first + 1}
                                                    : Triangle{first, first + 1, first + 2});
        }
        soup.triangles.push_back({0, 0, 1});
        const CleanMesh clean = cleanUp(soup);
        QCOMPARE(clean.mesh.vertexCount(), sound.vertexCount());
        QCOMPARE(clean.mesh.triangleCount(), sound.triangleCount());
        QCOMPARE(std::ssize(clean.repairs), 3);
        for (const Triangle& face : clean.mesh.triangles)
            QCOMPARE_GT(areaVector(clean.mesh, face).dot(triangleCentre(clean.mesh, face)), 0.0);
    }

    void cleanUpLeavesSoundMeshesAlone() {
        for (const Mesh& sound : {sphere(2), sheet(5, 4, 1)}) {
            QVERIFY(cleanUp(sound).mesh.triangles == sound.triangles);
            QVERIFY(cleanUp(sound).repairs.empty());
        }
    }

    void projectionDropsStraightOntoAPlane() {
        const Mesh plane = sheet(6, 6, 2);
        const SurfacePoint point = Projector(plane).project({3.3, 7.1, 40});
        QCOMPARE_LT((point.position - Vec3(3.3, 7.1, 0)).norm(), 1e-6);
        const Signal x = Signal::NullaryExpr(
            36, [&](Index vertex) { return static_cast<float>(plane.vertices[vertex].x()); });
        VERIFY_NEAR(point.interpolate(x), 3.3, 1e-5);
    }

    void geodesicsOnASphereAreArcs() {
        const Mesh even = remesh(sphere(5), 600);
        const Eigen::VectorXd distances = Geodesics(even).distancesMm({0});
        for (Index vertex = 1; vertex < even.vertexCount(); ++vertex) {
            const double arc =
                30 * std::acos(std::max(-1.0, even.vertices[0].normalized().dot(
                                                  even.vertices[vertex].normalized())));
            VERIFY_NEAR(distances[vertex] / arc, 1, 0.07);
        }
    }

    void unfoldingSeparatesWallsThatTouch() {
        Mesh rolled = sheet(41, 6, 2);
        for (Vec3& vertex : rolled.vertices) // The two ends come within 2 mm of each other.
            vertex = {13 * std::sin(vertex.x() / 13), vertex.y(), 13 * std::cos(vertex.x() / 13)};
        const Eigen::MatrixXf space = unfold(rolled);
        VERIFY_NEAR((space.row(0) - space.row(40)).norm(), 80, 5);
    }
};

ATRIALAB_SUITE(GeometryTest);

} // namespace atrialab

#include "geometry_test.moc"
