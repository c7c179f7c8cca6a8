#include "geometry/clean_up.h"
#include "geometry/measures.h"
#include "geometry/topology.h"
#include "io/meshes/mesh_file.h"
#include "polydata/polydata.h"
#include "support/samples.h"
#include "support/suite.h"

#include <vtkPLYWriter.h>
#include <vtkPolyData.h>
#include <vtkPolyDataWriter.h>
#include <vtkSTLWriter.h>
#include <vtkXMLPolyDataWriter.h>

namespace atrialab {

class MeshFilesTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

    template <typename Writer>
    void addRow(const char* name, void (Writer::*setEncoding)()) {
        const vtkNew<Writer> writer;
        (writer.Get()->*setEncoding)();
        writer->SetInputData(toPolyData(sphere(2)));
        writer->SetFileName(scratch_.path(name).c_str());
        writer->Write();
        QTest::newRow(name) << name;
    }

private slots:
    void wholeFilesAreReadAndCutOnesRefused_data() {
        QTest::addColumn<QString>("file");
        addRow<vtkPolyDataWriter>("ascii.vtk", &vtkPolyDataWriter::SetFileTypeToASCII);
        addRow<vtkPolyDataWriter>("binary.vtk", &vtkPolyDataWriter::SetFileTypeToBinary);
        addRow<vtkXMLPolyDataWriter>("ascii.vtp", &vtkXMLPolyDataWriter::SetDataModeToAscii);
        addRow<vtkXMLPolyDataWriter>("appended.vtp", &vtkXMLPolyDataWriter::SetDataModeToAppended);
        addRow<vtkSTLWriter>("ascii.stl", &vtkSTLWriter::SetFileTypeToASCII);
        addRow<vtkSTLWriter>("binary.stl", &vtkSTLWriter::SetFileTypeToBinary);
        addRow<vtkPLYWriter>("ascii.ply", &vtkPLYWriter::SetFileTypeToASCII);
        addRow<vtkPLYWriter>("binary.ply", &vtkPLYWriter::SetFileTypeToBinary);
    }

    void wholeFilesAreReadAndCutOnesRefused() {
        QFETCH(const QString, file);
        const std::string name = file.toStdString();
        const std::string bytes = readBytes(scratch_.path(name));
        const Mesh mesh = readMesh(scratch_.write("no extension", bytes));
        QCOMPARE(mesh.vertexCount(), 66);
        QCOMPARE(mesh.triangleCount(), 128);
        VERIFY_NEAR(surfaceAreaMm2(mesh) / surfaceAreaMm2(sphere(2)), 1, 1e-4);
        for (std::size_t tenths = 1; tenths < 10; ++tenths)
            VERIFY_CONTAINS(errorOf([&] {
                                readMesh(scratch_.write(
                                    "cut-" + name, bytes.substr(0, tenths * bytes.size() / 10)));
                            }),
                            "cut off");
    }

    void objKeepsItsVertexOrderAndSplitsPolygons() {
        const Mesh mesh = readMesh(
            scratch_.write("quad.obj", "# a quad\r\nv 0 0 0\r\nv 2 0 0\r\nv 2 3 0\r\nv 0 3 0 # "
                                       "last\r\nvn 0 0 1\r\nf 2//1 3//1 -1//1 1//1\r\n"));
        QVERIFY(mesh.vertices[1] == Vec3(2, 0, 0));
        QVERIFY((mesh.triangles == std::vector<Triangle>{{1, 2, 3}, {1, 3, 0}}));
    }

    void countsAndCornersAreCheckedBeforeVtkUsesThem() {
        const auto refusalOf = [&](const std::string& text) {
            return errorOf([&] { readMesh(scratch_.write("mesh", text)); });
        };
        const std::string legacy =
            "# vtk DataFile Version 4.2\nmesh\nASCII\nDATASET UNSTRUCTURED_GRID\n";
        VERIFY_CONTAINS(refusalOf(legacy + "POINTS 2000000000 float\n0 0 0\n"),
                        "less than it announces");
        VERIFY_CONTAINS(
            refusalOf(
                legacy +
                "POINTS 3 float\n0 0 0 1 0 0 0 1 0\nCELLS 1 4\n3 0 1 90000000\nCELL_TYPES 1\n5\n"),
            "not among the mesh's 3");
        VERIFY_CONTAINS(
            refusalOf(
                R"(<VTKFile type="PolyData"><PolyData><Piece NumberOfPoints="2000000000"/></PolyData></VTKFile>)"),
            "less than it announces");
        VERIFY_CONTAINS(refusalOf("<VTKFile>" + QString("<a>").repeated(40).toStdString()),
                        "nested deeper");
    }

    void aLargeGridKeepsTheOrderOfItsTriangles() {
        const Mesh given = sphere(6);
        std::string text = fmt::format(
            "# vtk DataFile Version 4.2\ngrid\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {} float\n",
            given.vertexCount());
        for (const Vec3& vertex : given.vertices)
            text += fmt::format("{:.3f}\n", fmt::join(vertex, " "));
        text += fmt::format("CELLS {} {}\n", given.triangleCount(), 4 * given.triangleCount());
        for (const Triangle& triangle : given.triangles)
            text += fmt::format("3 {}\n", fmt::join(triangle, " "));
        text += fmt::format("CELL_TYPES {}\n{}\n", given.triangleCount(),
                            fmt::join(std::vector(given.triangles.size(), 5), "\n"));
        const Path grid = scratch_.write("grid", text);
        for (int run = 0; run < 4; ++run)
            QVERIFY(readMesh(grid).triangles == given.triangles);
    }

    void aTitleAnnouncesNothing() {
        const Mesh mesh = readMesh(scratch_.write(
            "mesh", "# vtk DataFile Version 4.2\nCase 2021 1125 left\nASCII\nDATASET POLYDATA\n"
                    "POINTS 3 float\n0 0 0 1 0 0 0 1 0\nPOLYGONS 1 4\n3 0 1 2\n"));
        QCOMPARE(mesh.triangleCount(), 1);
    }

    void aFlatTriangleGoesWithoutOpeningASlit() {
        Mesh mesh = sphere(2);
        const auto [a, b, c] = mesh.triangles[0];
        const auto middle = static_cast<int>(mesh.vertexCount());
        mesh.vertices.emplace_back((mesh.vertices[a] + mesh.vertices[b]) / 2);
        mesh.triangles[0] = {a, b, middle};
        mesh.triangles.insert(mesh.triangles.end(), {{a, middle, c}, {middle, b, c}});
        const Mesh clean = cleanUp(mesh).mesh;
        QVERIFY(openingsOf(clean).empty());
        VERIFY_NEAR(surfaceAreaMm2(clean), surfaceAreaMm2(sphere(2)), 1e-9);
        for (const Triangle& triangle : clean.triangles)
            QCOMPARE_GT(areaVector(clean, triangle).dot(triangleCentre(clean, triangle)), 1.0);
    }

    void aFaceWithoutItsVertexIsRefused() {
        VERIFY_CONTAINS(errorOf([&] {
                            readMesh(
                                scratch_.write("bad.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 4\n"));
                        }),
                        "bad.obj: triangle 1");
    }
};

ATRIALAB_SUITE(MeshFilesTest);

} // namespace atrialab

#include "mesh_files_test.moc"
