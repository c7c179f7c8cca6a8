#include "base/random.h"
#include "geometry/clean_up.h"
#include "mapping/drivers/drivers.h"
#include "support/electrograms.h"
#include "support/suite.h"

namespace atrialab {

class DriversTest : public QObject {
    Q_OBJECT

    static SurfaceMap phaseMap(const Mesh& mesh, const Turns& turns) {
        SurfaceMap map{.mesh = mesh, .timeline = {100}};
        map.phase = Frames::NullaryExpr(400, mesh.vertexCount(), [&](Index frame, Index node) {
            return static_cast<float>(
                2 * pi * std::remainder(turns(mesh.vertices[node], map.timeline.timeS(frame)), 1));
        });
        map.values = map.phase.array().cos();
        return map;
    }

    static Mesh square() { return sheet(21, 21, 4); }

    /// Every 125 ms from (41, 38, 0), with a wavelength of 60 mm.
    static Turns source(int charge) {
        return [charge](const Vec3& position, double timeS) {
            const Vec3 offset = position - Vec3(41, 38, 0);
            return 8 * timeS - offset.norm() / 60 -
                   charge * std::atan2(offset.y(), offset.x()) / (2 * pi);
        };
    }

    static bool anyLikely(const DriverFindings& findings) {
        return !findings.drivers.empty() &&
               findings.drivers[0].probability >= likelyDriverProbability;
    }

private slots:
    void aFocusAndARotorAreToldApart() {
        for (const int charge : {-1, 0, 1}) {
            const DriverFindings findings = findDrivers(phaseMap(square(), source(charge)));
            QCOMPARE(findings.inWords(), "1 likely driver; 100% of the wall was examined.");
            const FoundDriver& first = findings.drivers[0];
            QCOMPARE(first.kind, charge == 0 ? DriverKind::Focus : DriverKind::Rotor);
            QCOMPARE_LT((first.position - Vec3(41, 38, 0)).norm(), 3.0);
            QCOMPARE_GE(first.near.turning * charge, 0.0);
            VERIFY_NEAR(first.cycleMs, 125, 0.5);
            QCOMPARE(first.timeShare, 1.0);
        }
    }

    void aWaveAroundAnOpeningIsReentry() {
        Mesh wall = square();
        std::erase_if(wall.triangles, [&](const Triangle& triangle) {
            return std::ranges::any_of(triangle, [&](int corner) {
                return (wall.vertices[corner] - Vec3(41, 38, 0)).norm() < 9;
            });
        });
        const FoundDriver first =
            findDrivers(phaseMap(cleanUp(wall).mesh, source(1))).drivers.at(0);
        QCOMPARE(first.kind, DriverKind::Reentry);
        QCOMPARE_LT((first.position - Vec3(41, 38, 0)).norm(), 3.0);
        VERIFY_NEAR(first.radiusMm, 12, 2);
    }

    void aPassingWaveAndACollisionDriveNothing() {
        QVERIFY(!anyLikely(findDrivers(phaseMap(square(), [](const Vec3& position, double timeS) {
            return 8 * timeS - position.x() / 60;
        }))));
        QVERIFY(!anyLikely(findDrivers(phaseMap(square(), [](const Vec3& position, double timeS) {
            return -source(0)(position, -timeS);
        }))));
    }

    void noiseDrivesNothing() {
        Random random(1);
        const DriverFindings findings =
            findDrivers(phaseMap(square(), [&](const Vec3& /*position*/, double /*timeS*/) {
                return random.uniform(0, 1);
            }));
        VERIFY_CONTAINS(findings.inWords().c_str(), "No driver found");
    }

    void stopsWithoutACommonClockStillShowTheDriver() {
        // Each second shows one quarter of the sheet, with a phase that has no bearing on the
        // others'.
        SurfaceMap map = phaseMap(square(), [](const Vec3& position, double timeS) {
            return source(1)(position, timeS) + 0.37 * std::floor(timeS);
        });
        map.support =
            Frames::NullaryExpr(400, map.mesh.vertexCount(), [&](Index frame, Index node) {
                const Vec3 offset = map.mesh.vertices[node] - Vec3(40, 40, 0);
                const Index stop = frame / 100;
                return (stop % 2 == 0 ? offset.x() : -offset.x()) >= 0 &&
                               (stop < 2 ? offset.y() : -offset.y()) >= 0
                           ? 1.0F
                           : 0.0F;
            });
        const FoundDriver first = findDrivers(map).drivers.at(0);
        QCOMPARE(first.kind, DriverKind::Rotor);
        QCOMPARE_LT((first.position - Vec3(41, 38, 0)).norm(), 3.0);
    }

    void whatIsGreyIsNotExamined() {
        SurfaceMap map = phaseMap(square(), source(0));
        map.support =
            Frames::NullaryExpr(400, map.mesh.vertexCount(), [&](Index /*frame*/, Index node) {
                return map.mesh.vertices[node].x() <= 20 ? 1.0F : 0.0F;
            });
        const DriverFindings findings = findDrivers(map);
        QVERIFY(!anyLikely(findings));
        VERIFY_NEAR(findings.examinedShare, 0.25, 1e-6);
    }
};

ATRIALAB_SUITE(DriversTest);

} // namespace atrialab

#include "drivers_test.moc"
