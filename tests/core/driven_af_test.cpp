#include "base/statistics.h"
#include "geometry/measures.h"
#include "mapping/layers/activation_times.h"
#include "mapping/phase/phase.h"
#include "simulate/patient.h"
#include "support/suite.h"

namespace atrialab {

class DrivenAfTest : public QObject {
    Q_OBJECT

private slots:
    void aDriverIsFasterThanTheWallAroundIt_data() {
        QTest::addColumn<bool>("rotor");
        QTest::newRow("anchored") << true;
        QTest::newRow("focal") << false;
    }

    void aDriverIsFasterThanTheWallAroundIt() {
        QFETCH(bool, rotor);
        SurfaceMap truth = simulatePatient({.rhythm = rotor ? Rhythm::AfAnchored : Rhythm::AfFocal,
                                            .seconds = 3,
                                            .edgeMm = 1.2})
                               .maps[0];
        QCOMPARE(truth.drivers.size(), 1U);
        const Driver driver = truth.drivers[0];
        QCOMPARE(driver.kind, rotor ? DriverKind::Rotor : DriverKind::Focus);
        const NodeValues cyclesMs = ActivationTimes(truth.values, truth.timeline).cycleLengthsMs;
        std::vector<double> near;
        std::vector<double> far;
        for (Index node = 0; node < cyclesMs.size(); ++node)
            if (const double distanceMm = (truth.mesh.vertices[node] - driver.position).norm();
                distanceMm < 10 || distanceMm > 35)
                (distanceMm < 10 ? near : far).push_back(cyclesMs[node]);
        VERIFY_NEAR(median(near), driver.cycleMs, 0.05 * driver.cycleMs);
        QCOMPARE_GT(median(far), 1.1 * driver.cycleMs);

        analysePhase(truth);
        Index framesWithRotor = 0;
        for (const Track& track : truth.tracks)
            for (const Singularity& core : track.points)
                framesWithRotor +=
                    track.kind == TrackKind::Rotor && (core.position - driver.position).norm() < 8
                        ? 1
                        : 0;
        VERIFY_NEAR(framesWithRotor, rotor ? 300 : 0, 30);
    }
};

ATRIALAB_SUITE(DrivenAfTest);

} // namespace atrialab

#include "driven_af_test.moc"
