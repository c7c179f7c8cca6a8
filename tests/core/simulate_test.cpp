#include "base/statistics.h"
#include "geometry/measures.h"
#include "geometry/topology.h"
#include "mapping/activations.h"
#include "mapping/contact.h"
#include "simulate/electrograms.h"
#include "simulate/patient.h"
#include "support/samples.h"
#include "support/suite.h"

namespace atrialab {

class SimulateTest : public QObject {
    Q_OBJECT

    /// A strip of cells that never recover, excited at x = 0.
    static Tissue excitedStrip(const Mesh& strip, const Vec3& fibre) {
        Tissue tissue(strip,
                      AlievPanfilov{.k = 8, .a = 0.1F, .epsilon = 0, .mu1 = 0, .timeUnitMs = 8},
                      std::vector<Conduction>(strip.triangles.size(), {fibre, 2, 0.5}),
                      Eigen::VectorXf::Ones(strip.vertexCount()));
        std::vector<int> edge;
        for (int vertex = 0; vertex < strip.vertexCount(); ++vertex)
            if (strip.vertices[vertex].x() < 4)
                edge.push_back(vertex);
        tissue.excite(edge);
        return tissue;
    }

    static double arrivalMs(Tissue& tissue, Index vertex) {
        double ms = 0;
        for (int look = 0; look < 20000 && tissue.potential()[vertex] < 0.5F; ++look) {
            tissue.advance(0.02);
            ms += 0.02;
        }
        return ms;
    }

private slots:
    void frontsRunAtNagumosSpeedAlongAndAcrossFibres() {
        const Mesh strip = sheet(241, 3, 0.25);
        for (const auto& [fibre, diffusivity] :
             {std::pair{Vec3(1, 0, 0), 2.0}, {Vec3(0, 1, 0), 0.5}}) {
            Tissue tissue = excitedStrip(strip, fibre);
            arrivalMs(tissue, nearestVertex(strip, {25, 0, 0}));
            const double speed = 20 / arrivalMs(tissue, nearestVertex(strip, {45, 0, 0}));
            VERIFY_NEAR(speed / (std::sqrt(diffusivity / 2) * (1 - 2 * 0.1)), 1, 0.02);
        }
    }

    void aUnipolarElectrodeIsPositiveBeforeTheFrontAndNegativeAfter() {
        const Mesh strip = sheet(121, 9, 0.5);
        Tissue tissue = excitedStrip(strip, Vec3::UnitX());
        arrivalMs(tissue, nearestVertex(strip, {30, 2, 0}));
        const std::vector<Site> sites{{"", {35, 2, 0}}, {"", {25, 2, 0}}};
        const Frames potential = tissue.potential().transpose();
        const Frames unipolar =
            LeadField(strip, tissue, sites, SignalType::Unipolar).record(potential);
        QCOMPARE_GT(unipolar(0), 0.0F);
        VERIFY_NEAR(unipolar(1) / unipolar(0), -1, 0.1);
        const Frames bipolar =
            LeadField(strip, tissue, {{"", {30, 2, 0}, {5, 0, 0}}}, SignalType::Bipolar)
                .record(potential);
        VERIFY_NEAR(bipolar(0) / (unipolar(0) - unipolar(1)), 1, 1e-3);
    }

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
        const double rateHz = median(upstrokes) / 3;
        VERIFY_NEAR(rateHz, (lowHz + highHz) / 2, (highHz - lowHz) / 2);
        // The electrograms, with their far field and mains, show the tissue's rate.
        VERIFY_NEAR(extractActivations(study.recordings[0]).cycleHz, rateHz, 0.5);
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
