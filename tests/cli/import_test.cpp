#include "cli/program.h"
#include "io/study_file.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace atrialab {

class ImportTest : public QObject {
    Q_OBJECT

    static void verifyRefused(const Scratch& scratch, const QString& words, const char* cause) {
        const ProgramRun run = runCli(scratch, words);
        QCOMPARE(run.status, 1);
        VERIFY_CONTAINS(run.messages, cause);
        QCOMPARE(run.output, "");
        QVERIFY(QDir(scratch.qPath()).entryList({"*.h5*"}, QDir::Files | QDir::Hidden).empty());
    }

private slots:
    void wrongUsageExitsWithTwoAndHelpHasAnExample() {
        const Scratch scratch;
        for (const char* words :
             {"", "frobnicate", "import -o case.h5", "impute case.h5 --method magic",
              "simulate --seconds nan -o v.h5"})
            QCOMPARE(runCli(scratch, words).status, 2);
        VERIFY_CONTAINS(runCli(scratch, "train fibmap --help").output, "atrialab-cli train fibmap");
        VERIFY_CONTAINS(runCli(scratch, "--version").output, "AtriaLab ");
    }

    void infoDescribesAnExportAsJson() {
        const Scratch scratch;
        writeEnsiteExport(scratch);
        const auto info =
            QJsonDocument::fromJson(runCli(scratch, "info export --json").output.toUtf8());
        QCOMPARE(info["format"], "ensite");
        QCOMPARE(info["meshes"][1],
                 (QJsonObject{{"name", "Left"}, {"vertices", 258}, {"triangles", 512}}));
        QCOMPARE(info["recordings"][0]["rate_hz"], 1000);
        QCOMPARE(info["recordings"][0]["samples"], 3000);
        QCOMPARE(info["recordings"][0]["channels"][0],
                 (QJsonObject{{"name", "II"}, {"unit", "mV"}}));
        QCOMPARE(info["maps"], QJsonArray());
    }

    void theChamberIsTheOneThatHoldsTheElectrodes() {
        const Scratch scratch;
        writeEnsiteExport(scratch);
        verifyRefused(scratch, "import export --chamber Right -o case.h5",
                      "no electrode comes within");
        VERIFY_RUNS(scratch, "import export -o case.h5");
        QCOMPARE(runCli(scratch, "chamber case.h5 Right").status, 1);
        QCOMPARE(readStudy(scratch.path("case.h5")).recordings[0].chamber, "Left");
    }

    void aDistantOrFlatElectrodeIsReportedAndLeftOut() {
        const Scratch scratch;
        const Mesh mesh = sphere(3);
        writePlainCase(
            scratch, mesh,
            [&](const Vec3& at, double timeS) {
                return at == mesh.vertices[10] ? 0.5 : rotorPair(at, timeS);
            },
            2, 10);
        std::string electrodes = readBytes(scratch.path("electrodes.csv"));
        scratch.write("electrodes.csv",
                      electrodes.substr(0, electrodes.find("E250")) + "E250,0,0,5\n");
        const ProgramRun run = runCli(scratch, importPlainCase);
        VERIFY_CONTAINS(run.messages, "flat throughout: E10.");
        VERIFY_CONTAINS(run.messages, "too far from the wall throughout: E250.");
        VERIFY_RUNS(scratch, "impute case.h5 --method kriging");
        const SurfaceMap map = readStudy(scratch.path("case.h5")).maps.at(0);
        QCOMPARE((map.lower.row(50).array() == map.upper.row(50).array()).count(), 24);
    }

    void aColumnForEachVertexIsTheMeasuredMap() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), rotorPair, 1, 1);
        VERIFY_RUNS(scratch, "import signals.csv mesh.obj -o case.h5");
        const SurfaceMap map = readStudy(scratch.path("case.h5")).maps.at(0);
        QCOMPARE(map.name, "measured");
        QCOMPARE(map.origin, Origin::Measured);
        QVERIFY(map.values == mapOf(sphere(3), rotorPair, 1).values);
        VERIFY_CONTAINS(runCli(scratch, "impute case.h5 --name measured").messages,
                        "would be lost");

        VERIFY_RUNS(scratch, "phase case.h5 --singularities rotors.csv");
        const QString table = readBytes(scratch.path("rotors.csv")).c_str();
        QVERIFY(table.startsWith("time_s,track,x,y,z,charge,confidence\n0.000000,1,"));
        QCOMPARE(table.count('\n'), 1 + 2 * 100);
    }

    void badInputLeavesNoStudy() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), rotorPair, 1, 10);
        verifyRefused(scratch, "import nowhere -o case.h5", "nowhere: there is no such file");
        verifyRefused(scratch, "import . -o case.h5", "holds no EnSite export");
        verifyRefused(scratch, "import --mesh signals.csv --signals signals.csv -o case.h5",
                      "signals.csv: this is not a mesh");
        verifyRefused(scratch, "import --mesh mesh.obj --signals signals.csv -o case.h5",
                      "no positions");
        verifyRefused(scratch, "import mesh.obj signals.csv electrodes.csv -o signals.csv",
                      "would be lost");
        verifyRefused(scratch, "import mesh.obj signals.csv electrodes.csv -o missing/case.h5",
                      "cannot be written");
        scratch.write("electrodes.csv", "name,x,y,z\nE0,500,0,0\nE10,0,500,0\n");
        verifyRefused(scratch, importPlainCase, "electrodes.csv: no electrode comes within 8 mm");
        scratch.write("electrodes.csv", "name,x,y,z\nother,30,0,0\n");
        verifyRefused(scratch, importPlainCase, "no electrode is named as a signal is");
        std::filesystem::remove(writeEnsiteExport(scratch) / "Locations.csv");
        verifyRefused(scratch, "import export -o case.h5", "Locations.csv");
    }
};

ATRIALAB_SUITE(ImportTest);

} // namespace atrialab

#include "import_test.moc"
