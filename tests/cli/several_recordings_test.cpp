#include "cli/program.h"
#include "io/hdf5/hdf5.h"
#include "io/study/review_store.h"
#include "io/study/study_edits.h"
#include "io/study/study_file.h"
#include "mapping/layers/map_sources.h"
#include "support/electrograms.h"
#include "support/written_files.h"

namespace atrialab {

class SeveralRecordingsTest : public QObject {
    Q_OBJECT

    static constexpr const char* quickly = " --method kriging --name map";
    const Review review_{.verdicts = {{"A", Decision::Accepted}}};

    /// "Before" lies on the chamber "Atrium". "After" has half its voltage, and lies on "Right".
    static void writeTwoChambers(const Scratch& scratch) {
        Study study = electrogramStudy(spiralTurns, 2);
        for (Channel& channel : study.recordings[0].channels)
            channel.type = SignalType::Bipolar;
        study.recordings[0].name = "Before";
        study.meshes.push_back(study.meshes[0]);
        Recording after = study.recordings[0];
        after.name = "After";
        after.chamber = study.meshes[1].name = "Right";
        for (Channel& channel : after.channels)
            channel.samples /= 2;
        study.recordings.push_back(after);
        writeStudy(scratch.path("case.h5"), study);
    }

    static double medianIn(const QString& summary) {
        return summary.section("median ", 1).section(',', 0, 0).toDouble();
    }

private slots:
    void everyOutputIsOfTheChosenRecordingAndNamesIt() {
        const Scratch scratch;
        writeTwoChambers(scratch);
        VERIFY_RUNS(scratch, QString("impute case.h5") + quickly);
        const QString voltage = "derive case.h5 --layer bipolar-voltage -o layer.csv";
        const double beforeMv = medianIn(runCli(scratch, voltage).output);
        const ProgramRun after = runCli(scratch, voltage + " --recording After");
        VERIFY_NEAR(medianIn(after.output) / beforeMv, 0.5, 0.03);
        VERIFY_CONTAINS(after.output, "Recording: After");
        QVERIFY(readBytes(scratch.path("layer.csv")).ends_with(",After\n"));
        VERIFY_CONTAINS(runCli(scratch, voltage + " --recording After --map map").messages,
                        "not made from");
        VERIFY_CONTAINS(runCli(scratch, "phase case.h5 --recording After").messages, "no map yet");

        std::filesystem::rename(scratch.path("case.h5"), scratch.path("Doe_Jane.h5"));
        VERIFY_RUNS(scratch, "report Doe_Jane.h5 --recording After -o report.pdf");
        const QString report = textOfPdf(scratch.path("report.pdf"));
        VERIFY_CONTAINS(report, "Recording 'After'");
        QVERIFY(!report.contains("Doe") &&
                readBytes(scratch.path("report.pdf")).find("Doe_") == std::string::npos);
    }

    void anotherRecordingsMapIsKeptWithItsReviews() {
        const Scratch scratch;
        const Path path = scratch.path("case.h5");
        writeTwoChambers(scratch);
        VERIFY_RUNS(scratch, QString("impute case.h5") + quickly);
        recordEdit(path, "map", {review_});
        VERIFY_RUNS(scratch, QString("impute case.h5 --seed 2") + quickly);
        QCOMPARE(readStudy(path).maps.size(), 1U);

        VERIFY_CONTAINS(
            runCli(scratch, QString("impute case.h5 --recording After") + quickly).messages,
            "as 'map-kept-1'");
        QCOMPARE(MapSources(openStudy(path), "map").recordingName(), "After");
        QCOMPARE(MapSources(openStudy(path), "map-kept-1").recordingName(), "Before");
        QVERIFY(readReview(path, "map-kept-1") == review_);
        QVERIFY(!holdsWork(readReview(path, "map")));
    }

    void namesMayChangeAndPartsMayGo() {
        const Scratch scratch;
        const Path path = scratch.path("case.h5");
        writeTwoChambers(scratch);
        VERIFY_RUNS(scratch, QString("impute case.h5 --recording After") + quickly);
        recordEdit(path, "map", {review_});
        VERIFY_RUNS(scratch, "rename case.h5 --recording After --to Later");
        VERIFY_RUNS(scratch, "rename case.h5 --map map --to second");
        VERIFY_RUNS(scratch, "remove case.h5 --recording Before");
        QCOMPARE(MapSources(openStudy(path), "second").recordingName(), "Later");
        QVERIFY(readReview(path, "second") == review_);

        VERIFY_CONTAINS(runCli(scratch, "remove case.h5 --recording Later").messages,
                        "removed first: second");
        VERIFY_CONTAINS(runCli(scratch, "remove case.h5 --map second").messages,
                        "kept as case-kept-1.h5");
        QVERIFY(readStudy(path).maps.empty());
        QVERIFY(readReview(scratch.path("case-kept-1.h5"), "second") == review_);
        QCOMPARE(runCli(scratch, "remove case.h5").status, 2);
    }

    void aRecordingIsAddedOntoTheStudysOwnMesh() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), rotorPair, 2, 3);
        VERIFY_RUNS(scratch, importPlainCase);
        const QString add =
            "add case.h5 --signals signals.csv --electrodes electrodes.csv --signal-type potential";
        VERIFY_CONTAINS(runCli(scratch, add).messages, "has this recording already");
        writePlainCase(scratch, sphere(3), rotorPair, 3, 5);
        VERIFY_RUNS(scratch, add);
        const Study study = readStudy(scratch.path("case.h5"));
        QCOMPARE(study.meshes.size(), 1U);
        QCOMPARE(study.recordings.at(1).chamber, study.meshes[0].name);
        QVERIFY(study.recordings[1].name != study.recordings[0].name);
        VERIFY_RUNS(scratch, "impute case.h5 --method kriging --from 1 --until 2.5 --recording",
                    {study.recordings[1].name.c_str()});
        const SurfaceMap map = readStudy(scratch.path("case.h5")).maps.at(0);
        VERIFY_NEAR(map.timeline.startS, 1, 1e-9);
        QCOMPARE(map.frameCount(), 150);
        QCOMPARE(map.settings.untilS, 2.5);
    }

    void aMapOfTheFirstReleaseLearnsWhatItWasMadeFrom() {
        const Scratch scratch;
        const Path path = scratch.path("case.h5");
        writeTwoChambers(scratch);
        VERIFY_RUNS(scratch,
                    QString("impute case.h5 --recording After --exclude E1 --seed 7") + quickly);
        const SurfaceMap made = readStudy(path).maps.at(0);
        changeHdf5(path, [](const Hdf5Group& root) {
            root.child("maps").child("map").remove("made_from");
        });
        const SurfaceMap inferred = readStudy(path).maps.at(0);
        QCOMPARE(inferred.recordingId, made.recordingId);
        QCOMPARE(inferred.settings.excludedChannels, std::vector<std::string>{"E1"});
        QCOMPARE(inferred.settings.seed, 7U);
        QCOMPARE(inferred.sourceType, SignalType::Bipolar);
        QCOMPARE(inferred.measured.size(), 65U);
        VERIFY_RUNS(scratch, "rename case.h5 --recording After --to Later");
        QCOMPARE(MapSources(openStudy(path), "map").recordingName(), "Later");
    }

    void aLoneCartoMeshHasCartosAxes() {
        const Scratch scratch;
        scratch.write(
            "1-LA.mesh",
            "#TriangulatedMeshVersion2.0\n[GeneralAttributes]\nNumVertex = 4\nNumTriangle = 4\n"
            "[VerticesSection]\n0 = 0 0 0 0 0 1 0\n1 = 40 0 0 0 0 1 0\n2 = 0 40 0 0 0 1 0\n3 = 0 0 "
            "40 0 0 1 0\n"
            "[TrianglesSection]\n0 = 0 2 1 0 0 1 0\n1 = 0 1 3 0 0 1 0\n2 = 0 3 2 0 0 1 0\n3 = 1 2 "
            "3 0 0 1 0\n");
        VERIFY_RUNS(scratch, "import 1-LA.mesh -o case.h5");
        QVERIFY(MapSources(openStudy(scratch.path("case.h5")), "").wall->axes.head ==
                Vec3::UnitY());
    }
};

ATRIALAB_SUITE(SeveralRecordingsTest);

} // namespace atrialab

#include "several_recordings_test.moc"
