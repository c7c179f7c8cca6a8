#include "cli/program.h"
#include "cohort/evaluation.h"
#include "io/hdf5/hdf5.h"
#include "io/study/study_file.h"
#include "mapping/phase/phase.h"
#include "protocol/job_messages.h"

#include <QRegularExpression>

namespace atrialab {

class FibMapTest : public QObject {
    Q_OBJECT

    /// In millivolts. No simulator made it, so training saw nothing like it.
    static double spiral(const Vec3& at, double timeS) {
        return 100 * rotorPair(at, timeS + at.z() / 600) - 80;
    }

private slots:
    void fibMapBeatsKrigingOnUnseenPatients() {
        const Scratch scratch;
        const ProgramRun run =
            runCli(scratch, "evaluate fibmap --only waveforms --patients 6 --seconds 3 "
                            "--fine-tune-steps 0 --layout scattered --json");
        QVERIFY2(run.status == 0, qPrintable(run.messages));
        QCOMPARE_LE(run.json()["scattered_error_over_kriging"].toDouble(9), 0.8);
    }

    void plainFilesBecomeAMapInTheirOwnUnits() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), spiral, 3, 7);
        VERIFY_RUNS(scratch, importPlainCase);
        VERIFY_RUNS(scratch, "impute case.h5 --method kriging");
        const ProgramRun run =
            runCli(scratch, "impute case.h5 --fine-tune-steps 6 --progress json");
        double fraction = 0;
        for (const QString& line : run.messages.split('\n', Qt::SkipEmptyParts)) {
            const double next = parseJobMessage(line.toStdString()).value().fraction;
            QCOMPARE_GE(next, fraction);
            fraction = next;
        }
        QCOMPARE(fraction, 1.0);

        const Study study = readStudy(scratch.path("case.h5"));
        const SurfaceMap& map = named(study.maps, "fibmap", "map");
        const Frames truth = mapOf(sphere(3), spiral, 3).values;
        QVERIFY(map.mesh.vertices == sphere(3).vertices);
        QCOMPARE(map.origin, Origin::Imputed);
        QVERIFY((map.lower.array() <= map.values.array() && map.values.array() <= map.upper.array())
                    .all());
        QCOMPARE_LT((map.values - truth).cwiseAbs().mean(),
                    0.8F * (study.maps[0].values - truth).cwiseAbs().mean());

        QCOMPARE(map.embedding.size(), 16);
        QCOMPARE(map.hiddenStates.rows(), map.frameCount());
        QVERIFY(map.hiddenStates.row(0) != map.hiddenStates.row(50));

        VERIFY_RUNS(scratch, "impute case.h5 --fine-tune-steps 6 --name again");
        QVERIFY(readStudy(scratch.path("case.h5")).maps.back().values == map.values);
    }

    void aPeriodicRotorIsFoundFromASweep() {
        constexpr Index stops = 20;
        SurfaceMap truth = mapOf(sphere(3), spiral, stops);
        SurfaceMap measured = truth;
        measured.name = "measured";
        for (Index stop = 0; stop < stops; ++stop) {
            // A cap of a tenth of the sphere visits evenly spread places, each far from the last.
            const auto place = static_cast<double>(7 * stop % stops);
            const double height = 1 - (2 * place + 1) / stops;
            const auto around = std::polar(std::sqrt(1 - height * height), 2.4 * place);
            const Vec3 centre(around.real(), around.imag(), height);
            for (Index node = 0; node < truth.values.cols(); ++node)
                if (truth.mesh.vertices[node].normalized().dot(centre) < 0.8)
                    measured.values.col(node).segment(100 * stop, 100).fill(notMeasured);
        }
        const Scratch scratch;
        writeStudy(scratch.path("case.h5"), {.maps = {measured}});
        VERIFY_RUNS(scratch, "impute case.h5 --fine-tune-steps 0");
        SurfaceMap map = readStudy(scratch.path("case.h5")).maps.back();
        analysePhase(map);
        analysePhase(truth);
        VERIFY_NEAR(periodicityOf(truth), 1, 0.03);
        const double f1 = scoreRotors(map, truth).f1();
        qInfo("F1 %.3f", f1);
        QCOMPARE_GE(f1, 0.8);
    }

    void resumedTrainingEqualsUnbrokenTraining() {
        const Scratch scratch;
        const QString train = "train fibmap --patients 1 --seconds 2 --work work ";
        // Both runs are still in their warm-up, where the rate does not depend on their length.
        VERIFY_RUNS(scratch, train + "--steps 3 -o half.h5");
        VERIFY_RUNS(scratch, train + "--steps 6 -o resumed.h5");
        VERIFY_CONTAINS(runCli(scratch, train + "--seed 2").messages, "another 'seed'");
        std::filesystem::remove(scratch.path("work/checkpoint.h5"));
        VERIFY_RUNS(scratch, train + "--steps 6 -o unbroken.h5");
        const auto outputLayer = [&](const char* file) {
            Frames matrix;
            readHdf5(scratch.path(file), [&](const Hdf5Group& root) {
                matrix = root.child("weights").array<float>("output.matrix");
            });
            return matrix;
        };
        QVERIFY(outputLayer("resumed.h5") == outputLayer("unbroken.h5"));
        QVERIFY(outputLayer("resumed.h5") != outputLayer("half.h5"));
    }

    void aLabsStudiesTrainAModelThatImputeUses() {
        const Scratch scratch;
        std::filesystem::create_directories(scratch.path("lab/b"));
        writeStudy(scratch.path("lab/b/first.h5"), {.maps = {mapOf(sphere(4), spiral, 2)}});
        writeStudy(scratch.path("lab/b/second.h5"), {.maps = {mapOf(sphere(3), spiral, 2)}});
        const QString train = "train fibmap --data lab --from shipped --steps 30 -o own.h5";
        VERIFY_CONTAINS(runCli(scratch, train).messages, "at least two patients");

        writeStudy(scratch.path("lab/a.h5"), {.maps = {mapOf(sphere(3), spiral, 2)}});
        const ProgramRun run = runCli(scratch, train);
        const auto losses = QRegularExpression(R"(went from (\S+) to (\S+)\.)").match(run.output);
        QVERIFY2(losses.hasMatch(), qPrintable(run.messages));
        QCOMPARE_LT(losses.captured(2).toDouble(), losses.captured(1).toDouble());

        writePlainCase(scratch, sphere(3), spiral, 2, 10);
        VERIFY_RUNS(scratch, importPlainCase);
        VERIFY_RUNS(scratch, "impute case.h5 --model own.h5 --fine-tune-steps 0");
        QVERIFY(readStudy(scratch.path("case.h5"))
                    .maps.at(0)
                    .provenance.at("model")
                    .starts_with("own.h5"));
        std::filesystem::copy(scratch.path("case.h5"), scratch.path("lab/sparse.h5"));
        VERIFY_CONTAINS(runCli(scratch, train).messages,
                        "sparse.h5: training needs a signal at every vertex");
    }

    void anExcludedChannelIsImputedLikeAnyOtherPlace() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), spiral, 2, 10);
        VERIFY_RUNS(scratch, importPlainCase);
        const std::string first = readStudy(scratch.path("case.h5")).recordings[0].channels[0].name;
        VERIFY_RUNS(scratch, "impute --method low-rank case.h5", {"--exclude", first.c_str()});
        const SurfaceMap map = readStudy(scratch.path("case.h5")).maps.at(0);
        QCOMPARE_GT(map.upper(0, 0), map.lower(0, 0));
        QCOMPARE(map.upper(0, 10), map.lower(0, 10));
        QCOMPARE(map.provenance.at("excluded_channels"), first);
        VERIFY_CONTAINS(runCli(scratch, "impute case.h5 --exclude none").messages,
                        "no channel 'none'");
        VERIFY_CONTAINS(runCli(scratch, "impute case.h5 --device cuda").messages, "no CUDA");
    }

    void electrodesThatAreLeftOutArePredicted() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(2), rotorPair, 1, 4);
        VERIFY_RUNS(scratch, importPlainCase);
        const QJsonDocument scores =
            runCli(scratch, "evaluate fibmap --study case.h5 --fine-tune-steps 0 --json").json();
        const auto errorOf = [&](const QString& method) {
            return scores[method + "_mean_error"].toDouble();
        };
        QCOMPARE_GT(errorOf("fibmap"), 1e-3); // It never saw them.
        QCOMPARE_LT(errorOf("fibmap"), 0.7 * errorOf("constant"));
    }

    void tooLittleDataOrAWrongModelIsRefused() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), spiral, 2, 200);
        VERIFY_RUNS(scratch, importPlainCase);
        VERIFY_CONTAINS(runCli(scratch, "impute case.h5").messages, "at least 3 places");
        VERIFY_CONTAINS(runCli(scratch, "phase case.h5").messages, "no map yet");
        writePlainCase(scratch, sphere(3), spiral, 2, 10);
        VERIFY_RUNS(scratch, importPlainCase);
        scratch.write("cut.h5", readBytes(scratch.path("case.h5"), 3000));
        VERIFY_CONTAINS(runCli(scratch, "impute case.h5 --model cut.h5").messages,
                        "cut.h5: the file is damaged");
        VERIFY_CONTAINS(runCli(scratch, "impute case.h5 --model case.h5").messages,
                        "not an AtriaLab model");
        QVERIFY(readStudy(scratch.path("case.h5")).maps.empty());
    }

    void theRealCaseIsMappedAndMostlyUnsupported() {
        REQUIRE_REAL_DATA();
        const Scratch scratch;
        VERIFY_RUNS(scratch, "import -o case.h5", {realData + "/ensite"});
        VERIFY_RUNS(scratch, "impute case.h5");
        VERIFY_RUNS(scratch, "phase case.h5 --singularities rotors.csv");
        const SurfaceMap map = readStudy(scratch.path("case.h5")).maps.at(0);
        QCOMPARE(map.chamber, "Left");
        QCOMPARE(map.mesh.vertexCount(), 500);
        QCOMPARE(map.sourceOrigin, Origin::Measured);
        VERIFY_NEAR(map.timeline.secondsIn(map.frameCount()), 5, 0.02);
        QVERIFY(map.values.allFinite());
        QCOMPARE_LT(map.supportedShare(), 0.25);
    }
};

ATRIALAB_SUITE(FibMapTest);

} // namespace atrialab

#include "fibmap_test.moc"
