#include "cli/program.h"
#include "io/study/study_edits.h"
#include "io/study/study_file.h"
#include "support/estimates.h"

#include <QJsonDocument>
#include <QJsonObject>

#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkXMLPolyDataReader.h>

namespace atrialab {

class ReviewCommandsTest : public QObject {
    Q_OBJECT

    QString textOf(const std::string& name) const { return readBytes(scratch_.path(name)).c_str(); }

    static Study patientAt(double hz, const std::string& rhythm) {
        Study study = virtualPatientOf(mapOf(
            sphere(3), [&](const Vec3& at, double timeS) { return rotorPair(at, timeS * hz / 5); },
            3));
        study.recordings[0].provenance["rhythm"] = rhythm;
        study.maps[1].embedding = Eigen::Vector2f(static_cast<float>(hz), 1);
        study.maps[1].hiddenStates = study.maps[1].values.leftCols(4);
        return study;
    }

    Scratch scratch_;

private slots:
    void init() {
        Study study = virtualPatientOf(mapOf(sphere(3), rotorPair, 2));
        study.maps[1].support.col(1).fill(0.1F);
        writeStudy(scratch_.path("case.h5"), study);
    }

    void aDerivedTableSaysWhatItIsAndLeavesGreyBlank() {
        VERIFY_RUNS(scratch_, "derive case.h5 --layer cycle-length -o cycle.csv");
        const QStringList rows = textOf("cycle.csv").split('\n');
        QCOMPARE(rows[0], "node,x,y,z,cycle_length,unit,support,origin,recording");
        VERIFY_NEAR(rows[3].split(',')[4].toDouble(), 200, 0.1);
        VERIFY_CONTAINS(rows[2], ",,ms,0.000,imputed from synthetic data,");
    }

    void aSeriesOpensInParaViewsReader() {
        VERIFY_RUNS(scratch_, "derive case.h5 --layer potential -o wave.pvd");
        VERIFY_CONTAINS(textOf("wave.pvd"), R"(timestep="1.990000" file="wave_frames/000199.vtp")");
        const vtkNew<vtkXMLPolyDataReader> reader;
        reader->SetFileName(scratch_.path("wave_frames/000199.vtp").c_str());
        reader->Update();
        vtkDataArray* values = reader->GetOutput()->GetPointData()->GetScalars();
        QCOMPARE(values->GetName(), "potential (imputed from synthetic data)");
        VERIFY_NEAR(values->GetTuple1(2), rotorPair(sphere(3).vertices[2], 1.99) + 0.125, 1e-6);
        QVERIFY(std::isnan(values->GetTuple1(1)));
    }

    void whatCannotBeDoneIsRefusedWithItsCause() {
        for (const auto& [words, cause] : std::map<QString, QString>{
                 {"derive case.h5 --map truth --layer uncertainty", "needs an imputed map"},
                 {"derive case.h5 --layer phase --time 9", "outside the map"},
                 {"derive case.h5 --layer phase -o one.vtp", "give --time"},
                 {"annotations case.h5 --export case.h5", "would be lost"},
                 {"annotations case.h5 --map none --export a.csv", "truth, fibmap"},
                 {"agreement case.h5 --author Z", "has not annotated"},
                 {"report case.h5 -o case.doc", "end the name in .pdf"}}) {
            const ProgramRun run = runCli(scratch_, words);
            QCOMPARE(run.status, 1);
            VERIFY_CONTAINS(run.messages, cause);
        }
        QCOMPARE(runCli(scratch_, "annotations case.h5").status, 2);
    }

    void annotationsComeBackRowForRowAfterTheMapIsReplaced() {
        const std::string table = "time_s,track,x,y,z,charge,author,note\n"
                                  "0.1,7,0,0.25,30,1,B,'=1+1\n"
                                  "0.505,7,1,0,30,1,B,\n"
                                  "0.2,7,0,0,-30,-1,A,\"sure, \"\"mostly\"\"\"\n";
        scratch_.write("in.csv", table);
        for (int time = 0; time < 2; ++time)
            VERIFY_RUNS(scratch_, "annotations case.h5 --map fibmap --import in.csv");
        storeMap(scratch_.path("case.h5"),
                 virtualPatientOf(mapOf(sphere(2), rotorPair, 1)).maps[1]);
        VERIFY_RUNS(scratch_, "annotations case.h5 --map fibmap --export out.csv");
        QCOMPARE(textOf("out.csv"), table.c_str());
    }

    void oneOfTwoRotorsMarkedHasHalfTheRecall() {
        scratch_.write("in.csv", "time_s,track,x,y,z,charge\n0,1,4,0,29.7,1\n1.99,1,4,0,29.7,1\n");
        VERIFY_RUNS(scratch_, "annotations case.h5 --map truth --import in.csv --author A");
        const QJsonObject figures =
            runCli(scratch_, "agreement case.h5 --map truth --author A --json").json().object();
        QCOMPARE(figures["precision"].toDouble(), 1.0);
        QCOMPARE(figures["recall"].toDouble(), 0.5);
        VERIFY_NEAR(figures["mean_distance_mm"].toDouble(), 4, 1.5);
    }

    void aVerdictDoesNotPassToALaterRunOfTheMap() {
        VERIFY_RUNS(scratch_, "verdict case.h5 --set accepted --author A --comment Clear");
        QCOMPARE(runCli(scratch_, "verdict case.h5").output, "A: accepted. Clear\n");
        storeMap(scratch_.path("case.h5"),
                 virtualPatientOf(mapOf(sphere(2), rotorPair, 1)).maps[1]);
        VERIFY_CONTAINS(runCli(scratch_, "verdict case.h5").output,
                        "A, on an earlier run of this map: accepted");
    }

    void aFolderOfPatientsIsMeasuredAndABrokenFileNamed() {
        scratch_.write("group/broken.h5", "no study");
        for (const double hz : {4.0, 4.2, 7.0, 7.2})
            writeStudy(scratch_.path(fmt::format("group/{:.1f}.h5", hz)),
                       patientAt(hz, hz < 5 ? "slow" : "fast"));
        const ProgramRun run = runCli(scratch_, "phenotypes group -o group.csv");
        VERIFY_CONTAINS(run.messages, "broken.h5: this is not a study");
        VERIFY_CONTAINS(run.output, "By embedding, 4 of 4 virtual patients lie nearest to one of "
                                    "their own rhythm; chance would give 1.3");
        const QStringList cells = textOf("group.csv").split('\n')[3].split(',');
        QCOMPARE(cells.first(4).join(' '), "7.0.h5 fibmap imputed from synthetic data fast");
        VERIFY_NEAR(cells[5].toDouble(), 2, 0.05);
        VERIFY_NEAR(cells[7].toDouble(), 7, 0.02);
        VERIFY_NEAR(cells[9].toDouble(), 7 - 5.6, 1e-3);
    }
};

ATRIALAB_SUITE(ReviewCommandsTest);

} // namespace atrialab

#include "review_commands_test.moc"
