#include "cli/program.h"
#include "io/study/study_file.h"

namespace atrialab {

class VirtualPatientsTest : public QObject {
    Q_OBJECT

    static QString quick(const QString& options) {
        return "simulate --seconds 0.5 --edge 1.5 " + options;
    }

private slots:
    void aCohortsPatientIsTheOneOfItsSeed() {
        const Scratch scratch;
        const QString same = "--anatomy shell --catheter circular --no-noise --breathing ";
        VERIFY_RUNS(scratch, quick(same + "--rhythm focal,flutter --count 2 --seed 7 -o cohort"));
        VERIFY_RUNS(scratch, quick(same + "--rhythm flutter --seed 8 -o one.h5"));
        VERIFY_CONTAINS(QString::fromStdString(readBytes(scratch.path("cohort/cohort.csv"))),
                        "flutter-8.h5,synthetic,flutter,8,");
        const SurfaceMap truth = readStudy(scratch.path("one.h5")).maps.at(0);
        QVERIFY(readStudy(scratch.path("cohort/flutter-8.h5")).maps.at(0).values == truth.values);
        QCOMPARE(truth.provenance.at("interference"), "far-field mains breathing");
    }

    void whatCannotBeIsRepairedOrRefusedWithItsCause() {
        const Scratch scratch;
        const ProgramRun run = runCli(scratch, quick("--rhythm focal --step 50 -o long.h5"));
        QCOMPARE(run.status, 0);
        VERIFY_CONTAINS(run.messages, "would be unstable");
        VERIFY_CONTAINS(runCli(scratch, quick("--cell-model courtemanche -o a.h5")).messages,
                        "too thin");
        VERIFY_CONTAINS(runCli(scratch, quick("--rhythm sinus --rotors stable -o a.h5")).messages,
                        "sinus has no rotors");
        QCOMPARE(runCli(scratch, quick("--overlap nan -o a.h5")).status, 2);
        QCOMPARE(runCli(scratch, quick("--rhythm sinus,focal -o a.h5")).status, 2);
        QVERIFY(!std::filesystem::exists(scratch.path("a.h5")));
    }

    void courtemancheFibrillatesOnARealAtrium() {
        REQUIRE_REAL_DATA();
        const Scratch scratch;
        VERIFY_RUNS(scratch, "simulate --seconds 1 --edge 1 --cell-model courtemanche -o real.h5",
                    {"--mesh", realData + "/meshes/mesh_clipped_mitral.vtk"});
        const Frames truth = readStudy(scratch.path("real.h5")).maps.at(0).values;
        const auto excited = (truth.array() > -50).cast<double>().eval();
        const Index later = truth.rows() - 1;
        VERIFY_NEAR(
            (excited.bottomRows(later) - excited.topRows(later)).max(0).colwise().sum().mean(), 7,
            3);
    }
};

ATRIALAB_SUITE(VirtualPatientsTest);

} // namespace atrialab

#include "virtual_patients_test.moc"
