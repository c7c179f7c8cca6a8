#include "geometry/measures.h"
#include "io/mesh_file.h"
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
