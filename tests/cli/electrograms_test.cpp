#include "base/random.h"
#include "cli/program.h"
#include "cohort/timing.h"
#include "io/study/study_file.h"
#include "mapping/layers/activation_times.h"
#include "support/electrograms.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace atrialab {

class ElectrogramsTest : public QObject {
    Q_OBJECT

    struct Mapped {
        SurfaceMap map;
        QString messages;
    };

    static Mapped mapped(const Study& study, const QString& options = "--fine-tune-steps 0") {
        const Scratch scratch;
        writeStudy(scratch.path("case.h5"), study);
        const ProgramRun run = runCli(scratch, "impute case.h5 " + options);
        if (run.status != 0)
            throw Error("{}", run.messages.toStdString());
        return {readStudy(scratch.path("case.h5")).maps.back(), run.messages};
    }

    static double errorMs(const SurfaceMap& map, const Turns& turns, double fromS, double untilS) {
        return timingErrorMs(
            ActivationTimes(map.values, map.timeline).timesS,
            activationsOfTurns(turns, map.mesh, untilS + 1),
            [&](Index /*node*/, double timeS) { return fromS < timeS && timeS < untilS; });
    }

    static Index rotorCount(const SurfaceMap& map) {
        return std::ranges::count(map.tracks, TrackKind::Rotor, &Track::kind);
    }

    static constexpr double onlyElectrodes = 66.0 / 258 + 1e-6;

private slots:
    void theHeadlineRatioIsWithinATenthOfItsDocumentedValue() {
        constexpr double documented = 0.54; // In docs/figures.md, for generated anatomies.
        const Scratch scratch;
        const ProgramRun run =
            runCli(scratch, "evaluate fibmap --json --patients 10 --seconds 3 --fine-tune-steps 0");
        QVERIFY2(run.status == 0, qPrintable(run.messages));
        const QJsonObject figures = run.json().object();
        const auto meanOf = [&](const char* key) {
            return figures[key].toObject()["mean"].toDouble(notMeasured);
        };
        qInfo("ratio %.3f", meanOf("ratio"));
        VERIFY_NEAR(meanOf("ratio"), documented, 0.1 * documented);
        VERIFY_NEAR(meanOf("times_inside"), 0.8, 0.05);
        QCOMPARE_GE(meanOf("shown_share"), 0.4);
        QCOMPARE_LE(meanOf("shown_error_ms"), 9.0);
    }

    void aSpiralIsMappedWithItsTwoRotors() {
        const Study study = electrogramStudy(spiralTurns, 3);
        const SurfaceMap map = mapped(study, "--fine-tune-steps 6").map;
        QCOMPARE_LT(errorMs(map, spiralTurns, 0.2, 2.8), 4.0);
        QCOMPARE(rotorCount(map), 2);
        for (const Track& track : map.tracks) {
            if (const Singularity& core = track.points[track.points.size() / 2];
                track.kind == TrackKind::Rotor) {
                QCOMPARE_LT((core.position - Vec3(0, 0, 30 * core.charge)).norm(), 8.0);
                QCOMPARE_GT(core.probability, 0.6);
            }
        }
        VERIFY_CONTAINS(map.conclusion.c_str(), "Reliable on");
        QCOMPARE(map.embedding.size(), 16);
        QVERIFY(map.hiddenStates.row(0) != map.hiddenStates.row(50));
        VERIFY_NEAR(map.activations.size(), 66 * 3 * 5.5, 66);
        QVERIFY(mapped(study, "--fine-tune-steps 6").map.values == map.values);
    }

    void aVirtualPatientsDriverIsFoundFromItsBasket() {
        for (const auto& [rhythm, kind] : {std::pair{"af-anchored", "rotor"}, {"focal", "focus"}}) {
            const Scratch scratch;
            QCOMPARE(
                runCli(
                    scratch,
                    QString("simulate --rhythm %1 --seconds 3 --edge 1.2 -o case.h5").arg(rhythm))
                    .status,
                0);
            QCOMPARE(runCli(scratch, "impute case.h5 --fine-tune-steps 0").status, 0);
            const QJsonObject found = runCli(scratch, "drivers case.h5 --json").json().object();
            const QJsonObject first = found["drivers"][0].toObject();
            const Driver given = readStudy(scratch.path("case.h5")).maps.at(0).drivers.at(0);
            QCOMPARE(first["kind"].toString(), kind);
            QCOMPARE_LT((Vec3(first["x"].toDouble(), first["y"].toDouble(), first["z"].toDouble()) -
                         given.position)
                            .norm(),
                        10.0);
            VERIFY_NEAR(first["cycle_ms"].toDouble(), given.cycleMs, 0.05 * given.cycleMs);
            QCOMPARE(found["origin"].toString(), "imputed from synthetic data");
        }
    }

    void phaseKrigingTimesASpiral() {
        const Study study = electrogramStudy(spiralTurns, 3);
        QCOMPARE_LT(errorMs(mapped(study, "--method phase-kriging").map, spiralTurns, 0.2, 2.8),
                    4.0);
    }

    void spikesLeaveTheMapAsItWas() {
        Study study = electrogramStudy(spiralTurns, 3);
        const double cleanMs = errorMs(mapped(study).map, spiralTurns, 0.2, 2.8);
        Random random(1);
        for (Channel& channel : study.recordings[0].channels)
            for (Index first = 300; first < 3000; first += 600)
                channel.samples.segment(first, 3).array() +=
                    static_cast<float>(random.uniform(15, 50));
        const auto [map, messages] = mapped(study);
        VERIFY_CONTAINS(messages, "Blanked 5 spikes");
        QCOMPARE_LE(errorMs(map, spiralTurns, 0.2, 2.8), 1.25 * cleanMs);
        QCOMPARE(rotorCount(map), 2);
    }

    void aRhythmThatEndsIsFollowed() {
        const auto ending = [](const Vec3& at, double timeS) {
            return timeS < 4 ? spiralTurns(at, timeS) : beatTurns(at, timeS);
        };
        const SurfaceMap map = mapped(electrogramStudy(ending, 12)).map;
        QCOMPARE_LT(errorMs(map, ending, 0.2, 3.7), 4.0);
        QCOMPARE_LT(errorMs(map, ending, 4.5, 11.8), 4.0);
        for (const Track& track : map.tracks)
            QVERIFY(track.kind != TrackKind::Rotor || track.points.back().frame < 430);
    }

    void commonNoiseAndShuffledPositionsAreNotSupported() {
        Study shuffled = electrogramStudy(beatTurns, 6);
        Study noise = shuffled;
        Random random(1);
        const Signal common =
            Signal::NullaryExpr(6000, [&] { return static_cast<float>(0.05 * random.normal()); });
        std::vector<Channel>& channels = shuffled.recordings[0].channels;
        const std::vector<int> order = random.permutation(std::ssize(channels));
        for (std::size_t channel = 0; channel < channels.size(); ++channel) {
            channels[channel].samples = noise.recordings[0].channels[order[channel]].samples;
        }
        for (Channel& channel : noise.recordings[0].channels)
            channel.samples = common + Signal::NullaryExpr(6000, [&] {
                                  return static_cast<float>(0.02 * random.normal());
                              });
        for (const char* options : {"--fine-tune-steps 0", "--method kriging"}) {
            for (const Study* study : {&shuffled, &noise}) {
                const SurfaceMap map = mapped(*study, options).map;
                QCOMPARE_LE(map.supportedShare(), onlyElectrodes);
                VERIFY_CONTAINS(map.conclusion.c_str(), "Not reliable");
            }
        }
    }

    void aSweepOfARegularRhythmShowsMoreThanTheCatheterTouches() {
        const Scratch scratch;
        VERIFY_RUNS(scratch, "simulate --rhythm focal --seconds 24 --edge 1.5 --catheter star "
                             "--reference -o case.h5");
        VERIFY_RUNS(scratch, "impute case.h5 --fine-tune-steps 0");
        const Study study = readStudy(scratch.path("case.h5"));
        const SurfaceMap& map = study.maps.back();
        VERIFY_CONTAINS(map.selfCheck.c_str(), "replayed");
        QCOMPARE_GT(map.supportedShare(), 0.6);
        QCOMPARE_LT(TissueAtNodes(study.maps.front(), map).timingErrorMs(map, &map), 9.0);
    }

    void weightsForWaveformsStillMapElectrograms() {
        const QString weights =
            QCoreApplication::applicationDirPath() + "/../share/atrialab/models/fibmap.h5";
        const SurfaceMap map =
            mapped(electrogramStudy(spiralTurns, 3), "--fine-tune-steps 0 --model " + weights).map;
        QVERIFY(!map.hasOwnPhase);
        QCOMPARE(map.provenance.at("recomposed_from"), "unipolar");
        QCOMPARE_LT(errorMs(map, spiralTurns, 0.2, 2.8), 8.0);
    }

    void resumedTrainingEqualsUnbrokenTraining() {
        const Scratch scratch;
        const QString train = "train fibmap --input electrograms --patients 1 --seconds 2 "
                              "--encoder-steps 2 --work work ";
        // Both runs are still in their warm-up, where the rate does not depend on their length.
        VERIFY_RUNS(scratch, train + "--steps 3 -o half.h5");
        VERIFY_RUNS(scratch, train + "--steps 6 -o resumed.h5");
        for (const char* checkpoint : {"work/encoder-checkpoint.h5", "work/waves-checkpoint.h5"})
            QVERIFY(std::filesystem::remove(scratch.path(checkpoint)));
        VERIFY_RUNS(scratch, train + "--steps 6 -o unbroken.h5");
        QVERIFY(readBytes(scratch.path("resumed.h5")) == readBytes(scratch.path("unbroken.h5")));
        QVERIFY(readBytes(scratch.path("resumed.h5")) != readBytes(scratch.path("half.h5")));

        writePlainCase(scratch, sphere(3), rotorPair, 2, 10);
        VERIFY_RUNS(scratch, importPlainCase);
        VERIFY_CONTAINS(runCli(scratch, "impute case.h5 --model half.h5").messages,
                        "read electrograms");
    }
};

ATRIALAB_SUITE(ElectrogramsTest);

} // namespace atrialab

#include "electrograms_test.moc"
