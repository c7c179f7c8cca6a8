#include "base/statistics.h"
#include "geometry/measures.h"
#include "geometry/remesh.h"
#include "geometry/shapes.h"
#include "geometry/topology.h"
#include "mapping/conditioning/activation_waveforms.h"
#include "mapping/conditioning/contact.h"
#include "simulate/catheter_motion.h"
#include "simulate/reentry.h"

#include "simulate/patient.h"
#include "support/samples.h"
#include "support/suite.h"

#include <set>

namespace atrialab {

class SimulateTest : public QObject {
    Q_OBJECT

    /// Coarse and short, for the tests that need a whole patient.
    static PatientSettings smallPatient() {
        return {.rhythm = Rhythm::Focal,
                .seconds = 2,
                .anatomy = AnatomyKind::Shell,
                .interference = {false, false, false},
                .edgeMm = 1.5,
                .truthNodes = 100};
    }

    static Signal firstChannel(const PatientSettings& settings) {
        return simulatePatient(settings).recordings[0].channels[0].samples;
    }

private slots:
    void aLeftAtriumHasFourVeinsAndAValve() {
        for (const int seed : {1, 2, 3, 4}) {
            Random random(seed);
            const Mesh atrium = generateAnatomy(AnatomyKind::LeftAtrium, 3, random);
            QCOMPARE(std::ssize(openingsOf(atrium)), 5);
            VERIFY_NEAR(surfaceAreaMm2(atrium), 12000, 4000);
        }
    }

    void eachRhythmLastsAtItsRate_data() {
        QTest::addColumn<double>("lowHz");
        QTest::addColumn<double>("highHz");
        QTest::newRow("sinus") << 55.0 / 60 << 110.0 / 60;
        QTest::newRow("flutter") << 3.3 << 5.5;
        QTest::newRow("focal") << 2.0 << 6.5;
        QTest::newRow("af-rotors") << 4.0 << 10.0;
        QTest::newRow("af-fibrosis") << 4.0 << 10.0;
    }

    void eachRhythmLastsAtItsRate() {
        QFETCH(const double, lowHz);
        QFETCH(const double, highHz);
        const Study study = simulatePatient({.rhythm = enumNamed<Rhythm>(QTest::currentDataTag()),
                                             .seconds = 4,
                                             .edgeMm = 1.5,
                                             .truthNodes = 200});
        QCOMPARE(study.recordings[0].origin, Origin::Synthetic);
        QCOMPARE(study.maps[0].origin, Origin::Synthetic);
        const auto excited =
            (study.maps[0].values.bottomRows(301).array() > -40).cast<double>().eval();
        const Eigen::RowVectorXd upstrokes =
            (excited.bottomRows(300) - excited.topRows(300)).max(0).colwise().sum();
        QCOMPARE_GT(quantile(upstrokes, 0.1), 0.4 * median(upstrokes)); // No region falls silent.
        const double rateHz = median(upstrokes) / 3;
        VERIFY_NEAR(rateHz, (lowHz + highHz) / 2, (highHz - lowHz) / 2);
        // The electrograms, with their far field and mains, show the tissue's rate.
        VERIFY_NEAR(extractWaveforms(study.recordings[0]).cycleHz, rateHz, 0.5);
    }

    void aSeedMakesOnePatient() {
        const auto truthOf = [](std::uint64_t seed) {
            return simulatePatient({.seconds = 0.2, .seed = seed, .edgeMm = 1.5, .truthNodes = 100})
                .maps[0]
                .values;
        };
        const Frames first = truthOf(5);
        QVERIFY(truthOf(5) == first);
        QVERIFY(truthOf(6) != first);
    }

    void rotorsStayWanderOrBreakUpAsAsked() {
        struct Tips {
            double travelMm =
                0; ///< From each tip to the nearest half a second earlier: the median.
            std::size_t mostChange = 0; ///< In their number.
        };
        const auto tipsOf = [](CellModel model, RotorBehaviour behaviour) {
            Random random(1);
            const Mesh shell = generateAnatomy(AnatomyKind::Shell, 1.2, random);
            Episode episode(shell, {Rhythm::AfRotors, model, behaviour}, Random(1));
            std::vector<Vec3> before = findWaveTips(shell, episode.tissue());
            std::vector<double> travelsMm;
            std::set<std::size_t> counts;
            for (int look = 0; look < 8; ++look) {
                for (int ms = 0; ms < 500; ++ms)
                    episode.advance(1);
                const std::vector<Vec3> tips = findWaveTips(shell, episode.tissue());
                for (const Vec3& tip : tips)
                    travelsMm.push_back(std::transform_reduce(
                        before.begin(), before.end(), 1e3,
                        [](double first, double second) { return std::min(first, second); },
                        [&](const Vec3& earlier) { return (earlier - tip).norm(); }));
                counts.insert(tips.size());
                before = tips;
            }
            return Tips{median(travelsMm), *counts.rbegin() - *counts.begin()};
        };
        const Tips stable = tipsOf(CellModel::AlievPanfilov, RotorBehaviour::Stable);
        QCOMPARE_GT(tipsOf(CellModel::FentonKarma, RotorBehaviour::Meandering).travelMm,
                    1.5 * stable.travelMm);
        QCOMPARE_GE(tipsOf(CellModel::MitchellSchaeffer, RotorBehaviour::Breakup).mostChange,
                    stable.mostChange + 4);
    }

    void aRhythmThatStopsIsInducedAgain() {
        // On a small closed surface, wandering rotors soon meet and cancel.
        const Mesh small = remesh(ellipsoid(Vec3::Constant(22), 4), 4000);
        Episode episode(small,
                        {Rhythm::AfRotors, CellModel::FentonKarma, RotorBehaviour::Meandering},
                        Random(1));
        int quietMs = 0;
        for (int ms = 0; ms < 30000; ++ms) {
            episode.advance(1);
            quietMs += isQuiet(episode.tissue()) ? 1 : 0;
        }
        QVERIFY(!episode.reinductionsS().empty());
        QCOMPARE_LE(quietMs, std::ssize(episode.reinductionsS()) + 1);
    }

    void eachInterferenceAddsOnlyItself() {
        PatientSettings settings = smallPatient();
        const Signal clean = firstChannel(settings);
        settings.interference = {.farField = false, .mains = false, .noiseMv = 0.1};
        const Signal noise = firstChannel(settings) - clean;
        VERIFY_NEAR(std::sqrt(noise.cwiseAbs2().mean()), 0.1, 0.005);

        settings.interference = {.farField = false, .noise = false, .mainsHz = 60};
        const Signal hum = firstChannel(settings) - clean;
        const Signal sine =
            signalOf([](double timeS) { return std::sin(2 * pi * 60 * timeS); }, 2, 1000);
        VERIFY_NEAR(hum.normalized().dot(sine.normalized()), 1, 1e-3);

        settings.interference = {.mains = false, .noise = false};
        const Recording recording = simulatePatient(settings).recordings[0];
        const Signal farField = recording.channels[0].samples - clean;
        VERIFY_NEAR(farField.normalized().dot(recording.channels.back().samples.normalized()), 1,
                    1e-3);
    }

    void anElectrodeThatLiftsOffFadesAndIsExcluded() {
        PatientSettings settings = smallPatient();
        settings.signalType = SignalType::Bipolar;
        const Recording touching = simulatePatient(settings).recordings[0];
        settings.interference.lostContact = true;
        Study study = simulatePatient(settings);
        Recording& recording = study.recordings[0];
        assessContact(recording, study.meshes[0]);
        double liftedPower = 0;
        double touchingPower = 0;
        for (std::size_t index = 0; index < recording.channels.size(); ++index) {
            for (const auto& [span, fault] : recording.channels[index].exclusions) {
                const auto samples = Eigen::seqN(span.first, span.size());
                liftedPower += recording.channels[index].samples(samples).squaredNorm();
                touchingPower += touching.channels[index].samples(samples).squaredNorm();
            }
        }
        QCOMPARE_LT(liftedPower, 0.1 * touchingPower);
    }

    void breathingSlidesElectrodesAlongTheWall() {
        const Mesh wall = sphere(5);
        const CatheterMotion motion(wall, {.breathing = true}, 1, 10, 1);
        double furthestMm = 0;
        for (int tenth = 0; tenth < 50; ++tenth) {
            const Vec3 position = motion.displaced({{"", {30, 0, 0}}}, tenth / 10.0)[0].position;
            VERIFY_NEAR(position.norm(), 30, 0.05);
            furthestMm = std::max(furthestMm, (position - Vec3(30, 0, 0)).norm());
        }
        VERIFY_NEAR(furthestMm, 2.1, 0.9);
    }

    void aSweepKeepsItsCoverageAndOverlap() {
        const Mesh wall = sphere(4);
        for (const auto& [catheter, poles, widthMm] : {std::tuple{Catheter::Grid, 16, 20.0},
                                                       {Catheter::Star, 20, 30.0},
                                                       {Catheter::Circular, 20, 20.0}}) {
            Random random(1);
            const CatheterStops stops =
                sweepWall(catheter, {.coverage = 0.25, .overlap = 0.5}, wall, 60, random);
            QCOMPARE(std::ssize(stops.sites[0]), poles);
            std::vector<Vec3> centres;
            std::vector<double> movesMm;
            for (const std::vector<Site>& sites : stops.sites) {
                Vec3 sum = Vec3::Zero();
                for (const Site& site : sites)
                    sum += site.position;
                centres.emplace_back(30 * sum.normalized());
                movesMm.push_back(
                    (centres.back() - centres[centres.size() < 2 ? 0 : centres.size() - 2]).norm());
                // A quarter of a sphere's area lies within one radius of a point on it.
                QCOMPARE_LT((centres.back() - centres.front()).norm(), 1.15 * 30);
            }
            VERIFY_NEAR(median(movesMm) / widthMm, 0.5, 0.08);
        }
    }

    void theReferenceStaysWhileTheCatheterSweeps() {
        PatientSettings settings = smallPatient();
        settings.catheter = Catheter::Star;
        settings.coronarySinus = true;
        settings.sweep.coverage = 1;
        const Study study = simulatePatient(settings);
        const auto& channels = study.recordings[0].channels;
        QCOMPARE(std::ssize(named(channels, "CS3", "channel").electrode.positions()), 1);
        QCOMPARE(std::ssize(named(channels, "E4", "channel").electrode.positions()), 2);
        VERIFY_CONTAINS(QString::fromStdString(study.warnings.at(0)), "made 2 of the");
    }

    void aSweepingGridMovesOnAndStaysOnTheWall() {
        Study study = simulatePatient({.seconds = 3,
                                       .catheter = Catheter::Grid,
                                       .signalType = SignalType::Bipolar,
                                       .edgeMm = 1.5,
                                       .truthNodes = 100});
        Recording& recording = study.recordings[0];
        assessContact(recording, study.meshes[0]);
        QVERIFY(describeExclusions(recording).empty());
        const ElectrodePath& path = recording.channels[0].onWall;
        QVERIFY(path.at(0.1) == path.at(0.9));
        QCOMPARE_GT((path.at(0.9).value() - path.at(1.1).value()).norm(), 3.0);
    }
};

ATRIALAB_SUITE(SimulateTest);

} // namespace atrialab

#include "simulate_test.moc"
