#include "cli/program.h"
#include "geometry/measures.h"
#include "io/study/study_file.h"
#include "support/signal_files.h"
#include "support/vendor_files.h"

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
        const auto info = runCli(scratch, "info export --json").json();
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
        QVERIFY(table.startsWith(
            "time_s,track,x,y,z,charge,confidence,probability,recording\n0.000000,1,"));
        QCOMPARE(table.count('\n'), 1 + 2 * 100);
    }

    void aZippedCartoSweepIsMapped() {
        const Scratch scratch;
        scratch.write("case.zip", zipOfFolder(writeCartoExport(scratch, {.points = 3})));
        VERIFY_RUNS(scratch, "import case.zip -o case.h5");
        VERIFY_RUNS(scratch, "impute case.h5 --method kriging");
        const Study study = readStudy(scratch.path("case.h5"));
        QCOMPARE(study.recordings.at(0).chamber, "1-LA");
        QCOMPARE(study.recordings.at(1).name, "1-LA bipolar");
        // At a site of the second point, the map repeats as the 5 Hz wave does.
        const SurfaceMap& map = study.maps.back();
        const Signal site = map.values.col(25).segment(map.timeline.nearestSample(3.5), 150);
        QCOMPARE_LT((site.head(130) - site.tail(130)).norm(),
                    0.1F * (site.head(130) - site.segment(10, 130)).norm());
    }

    void aRecordingSystemsSignalsTakeAMappingSystemsPositions() {
        const Scratch scratch;
        std::string table = "time_s,II,20a 2\n";
        for (int ms = 0; ms < 1000; ++ms)
            table += fmt::format("{},0,{}\n", ms / 1000.0, unipolarDeflection(ms / 200.0, 5));
        scratch.write("lab.csv", table);
        writeCartoExport(scratch);
        VERIFY_CONTAINS(runCli(scratch, "import carto lab.csv -o case.h5").messages,
                        "--time-offset");
        VERIFY_RUNS(scratch,
                    "import --electrodes carto --signals lab.csv --time-offset 3.25 -o case.h5");
        const Recording joined = readStudy(scratch.path("case.h5")).recordings.at(0);
        QCOMPARE(joined.timeline.startS, 3.25);
        const std::vector<Vec3> sites = sphere(3).vertices;
        QVERIFY(joined.channels.at(1).electrode.at(joined.timeline.timeS(0)) == sites[21]);
    }

    void aMeshInAnotherUnitAndInPartsIsRepaired() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), rotorPair, 1, 10);
        for (const auto& [unit, scale] : {std::pair{"um", 1000.0}, {"cm", 0.1}, {"m", 0.001}}) {
            Mesh mesh;
            for (const auto& [size, shift] : {std::pair{0.5, 60.0}, {1.0, 0.0}, {0.05, -40.0}}) {
                const auto first = static_cast<int>(mesh.vertexCount());
                for (const Vec3& vertex : sphere(3).vertices)
                    mesh.vertices.emplace_back(scale * (size * vertex + Vec3(shift, 0, 0)));
                for (const auto& [a, b, c] : sphere(3).triangles)
                    mesh.triangles.push_back({first + a, first + b, first + c});
            }
            scratch.write("mesh.obj", asObj(mesh));
            const QString said = runCli(scratch, importPlainCase).messages;
            for (const QString& repair : QStringList{QString("from %1 to mm").arg(unit),
                                                     "1 small separate", "2 separate parts"})
                VERIFY_CONTAINS(said, repair);
            const Study study = readStudy(scratch.path("case.h5"));
            VERIFY_NEAR(surfaceAreaMm2(named(study.meshes, study.recordings.at(0).chamber, "mesh")),
                        surfaceAreaMm2(sphere(3)), 1e-3);
        }
    }

    void aMeshStaysWholeIfItsElectrodesLieOnSeveralParts() {
        const Scratch scratch;
        const Mesh one = sphere(3);
        Mesh both = one;
        for (const Vec3& vertex : one.vertices)
            both.vertices.emplace_back(vertex + Vec3(80, 0, 0));
        for (const auto& [a, b, c] : one.triangles)
            both.triangles.push_back({a + 258, b + 258, c + 258});
        writePlainCase(scratch, both, rotorPair, 1, 10);
        VERIFY_CONTAINS(runCli(scratch, importPlainCase).output, "52 of them usable");
    }

    void aSimulationBecomesASyntheticMap() {
        const Scratch scratch;
        writeOpenCarpRun(scratch);
        verifyRefused(scratch, "import vm.igb --origin measured -o case.h5",
                      "its data is synthetic");
        VERIFY_RUNS(scratch, "import . -o case.h5");
        const SurfaceMap map = readStudy(scratch.path("case.h5")).maps.at(0);
        QCOMPARE(map.origin, Origin::Synthetic);
        QCOMPARE(surfaceAreaMm2(map.mesh), 100.0);
        QCOMPARE(map.values(2, 5), 25.0F);
    }

    void badInputLeavesNoStudy() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), rotorPair, 1, 10);
        verifyRefused(scratch, "import nowhere -o case.h5", "nowhere: there is no such file");
        scratch.write("notes/README.txt", "Nothing was exported.\n");
        verifyRefused(scratch, "import notes -o case.h5", "holds no export");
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
