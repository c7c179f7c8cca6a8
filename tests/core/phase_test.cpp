#include "base/random.h"
#include "geometry/clean_up.h"
#include "geometry/measures.h"
#include "geometry/topology.h"
#include "mapping/phase/phase.h"
#include "simulate/patient.h"
#include "support/samples.h"
#include "support/suite.h"

namespace atrialab {

class PhaseTest : public QObject {
    Q_OBJECT

    static std::vector<Track> tracksOf(SurfaceMap map, TrackKind kind = TrackKind::Rotor) {
        analysePhase(map);
        std::erase_if(map.tracks, [&](const Track& track) { return track.kind != kind; });
        return map.tracks;
    }

    /// Fenton and Karma's tips, which need no phase: where the lines of one potential at two
    /// successive times cross.
    static std::vector<Vec3> waveTips(const SurfaceMap& map, Index frame) {
        constexpr float levelMv = -35;
        std::vector<Vec3> tips;
        for (const Triangle& triangle : map.mesh.triangles) {
            const Eigen::Vector3f before = map.values(frame - 1, triangle).array() - levelMv;
            const Eigen::Vector3f after = map.values(frame + 1, triangle).array() - levelMv;
            const Eigen::Array3f weights = before.cross(after);
            if (((weights > 0).all() || (weights < 0).all()))
                tips.push_back(triangleCentre(map.mesh, triangle));
        }
        return tips;
    }

private slots:
    void aRotorPairHasOppositeChargesAtThePoles() {
        const std::vector<Track> tracks = tracksOf(mapOf(sphere(3), rotorPair, 2));
        QCOMPARE(std::ssize(tracks), 2);
        QCOMPARE(tracks[0].charge() + tracks[1].charge(), 0);
        for (const Track& track : tracks) {
            QCOMPARE(std::ssize(track.points), 200);
            for (const Singularity& point : track.points)
                QCOMPARE_LT((point.position - Vec3(0, 0, 30 * point.charge)).norm(), 4.0);
        }
    }

    void aDriftingSpiralIsOneTrack() {
        const auto coreAt = [](double timeS) { return Vec3(20 + 10 * timeS, 31, 0); };
        const auto spiral = [&](const Vec3& position, double timeS) {
            const Vec3 offset = position - coreAt(timeS);
            return actionPotential(6 * timeS + std::atan2(offset.y(), offset.x()) / (2 * pi) -
                                   offset.norm() / 50);
        };
        const std::vector<Track> tracks = tracksOf(mapOf(sheet(31, 31, 2), spiral, 2));
        QCOMPARE(std::ssize(tracks), 1);
        QCOMPARE(tracks[0].charge(), -1);
        QCOMPARE_GT(std::ssize(tracks[0].points), 190);
        for (const Singularity& point : tracks[0].points)
            QCOMPARE_LT((point.position - coreAt(static_cast<double>(point.frame) / 100)).norm(),
                        4.0);
    }

    void planarAndFocalWavesHaveNoSingularity() {
        Random random(1);
        for (const double hz : {1, 5}) {
            for (const double noise : {0.0, 0.15}) {
                const auto planar = [&](const Vec3& at, double timeS) {
                    return actionPotential(hz * (timeS - at.x() / 400)) + noise * random.normal();
                };
                const auto focal = [&](const Vec3& at, double timeS) {
                    return planar({(at - Vec3(0, 0, 30)).norm(), 0, 0}, timeS);
                };
                QVERIFY(tracksOf(mapOf(sheet(20, 20, 3), planar, 4)).empty());
                QVERIFY(tracksOf(mapOf(sphere(4), focal, 4)).empty());
            }
        }
    }

    void noiseAndSilenceHaveNoRotor() {
        Random random(2);
        QVERIFY(tracksOf(mapOf(
                             sphere(4), [&](const Vec3&, double) { return random.normal(); }, 4))
                    .empty());
        QVERIFY(tracksOf(mapOf(
                             sphere(3), [](const Vec3&, double) { return -80; }, 1))
                    .empty());
    }

    void reentryAroundAnOpeningIsReportedApart() {
        Mesh open = sphere(4);
        std::erase_if(open.triangles,
                      [&](const Triangle& face) { return triangleCentre(open, face).z() > 27; });
        const SurfaceMap map = mapOf(cleanUp(open).mesh, rotorPair, 1);
        QCOMPARE(std::ssize(tracksOf(map)), 1);
        const std::vector<Track> anatomical = tracksOf(map, TrackKind::Anatomical);
        QCOMPARE(std::ssize(anatomical), 1);
        QCOMPARE(anatomical[0].charge(), 1);
    }

    void aRotorIsFoundAroundASmallSilentCoreButNotPlacedInALargeOne() {
        const auto silentAbove = [](double heightMm) {
            return [heightMm](const Vec3& at, double timeS) {
                return at.z() > heightMm ? 0 : rotorPair(at, timeS);
            };
        };
        // On a sphere of 30 mm, the caps are 15 and 33 mm across.
        const std::vector<Track> tracks = tracksOf(mapOf(sphere(4), silentAbove(29), 2));
        QCOMPARE(std::ssize(tracks), 2);
        for (const Track& track : tracks)
            for (const Singularity& point : track.points)
                QCOMPARE_LT((point.position - Vec3(0, 0, 30 * point.charge)).norm(), 4.0);
        QCOMPARE(std::ssize(tracksOf(mapOf(sphere(4), silentAbove(25), 2))), 1);
    }

    void aWaveThatPassesASilentPatchHasNoSingularity() {
        const auto wave = [](const Vec3& at, double timeS) {
            return (at - Vec3(30, 30, 0)).norm() < 9 ? 0
                                                     : actionPotential(5 * (timeS - at.x() / 400));
        };
        QVERIFY(tracksOf(mapOf(sheet(21, 21, 3), wave, 2)).empty());
    }

    void aRotorWhereTheMapIsUnsupportedIsNotShown() {
        SurfaceMap map = mapOf(sphere(3), rotorPair, 1);
        map.support =
            mapOf(
                map.mesh, [](const Vec3& at, double) { return at.z() > 0 ? 0.8 : 0.1; }, 1)
                .values;
        const std::vector<Track> shown = tracksOf(map);
        QCOMPARE(std::ssize(shown), 1);
        QCOMPARE(shown[0].charge(), 1);
        VERIFY_NEAR(shown[0].points[0].confidence, 0.8, 1e-6);
    }

    void aRotorIsShownOnlyIfASupportedRingEnclosesItAlone() {
        const auto shownWith = [](double pairGapMm) {
            const Vec3 centre(30, 30, 0);
            const Vec3 half(pairGapMm / 2, 0, 0);
            const auto angleAround = [](const Vec3& offset) {
                return std::atan2(offset.y() - 0.3, offset.x());
            };
            SurfaceMap map = mapOf(
                sheet(41, 41, 1.5),
                [&](const Vec3& at, double timeS) {
                    return std::cos(2 * pi * 5 * timeS + angleAround(at - centre - half) -
                                    angleAround(at - centre + half));
                },
                1);
            // Nothing is known within 7.5 mm of either core.
            const auto known = [&](const Vec3& at, double) {
                return std::min((at - centre - half).norm(), (at - centre + half).norm()) > 7.5
                           ? 0.9
                           : 0;
            };
            map.support = mapOf(map.mesh, known, 1).values;
            return std::ssize(tracksOf(map));
        };
        QCOMPARE(shownWith(28), 2);
        QCOMPARE(shownWith(10), 0);
    }

    void anImputedRotorBesideAnOpeningIsNotShown() {
        Mesh open = sphere(3);
        std::erase_if(open.triangles, [&](const Triangle& face) {
            return (triangleCentre(open, face) - Vec3(12, 0, 27.5)).norm() < 8;
        });
        SurfaceMap map = mapOf(cleanUp(open).mesh, rotorPair, 1);
        QCOMPARE(std::ssize(tracksOf(map)), 2);
        map.origin = Origin::Imputed;
        const std::vector<Track> shown = tracksOf(map);
        QCOMPARE(std::ssize(shown), 1);
        QCOMPARE(shown[0].charge(), -1);
    }

    void simulatedRotorsAreFoundWithinTenMillimetres() {
        double matched = 0;
        double total = 0;
        for (const std::uint64_t seed : {1, 2, 3, 4, 5, 6}) {
            const SurfaceMap truth = simulatePatient({.seconds = 2,
                                                      .seed = seed,
                                                      .cellModel = static_cast<CellModel>(seed % 3),
                                                      .edgeMm = 1.3})
                                         .maps[0];
            const std::vector<Track> tracks = tracksOf(truth);
            for (Index frame = 1; frame + 1 < truth.frameCount(); ++frame) {
                std::vector<Vec3> tips = waveTips(truth, frame);
                total += static_cast<double>(tips.size());
                for (const Track& track : tracks) {
                    const Singularity* found = track.at(frame);
                    if (found == nullptr)
                        continue;
                    ++total;
                    const auto tip = std::ranges::min_element(
                        tips, {}, [&](const Vec3& at) { return (at - found->position).norm(); });
                    if (tip != tips.end() && (*tip - found->position).norm() <= 10) {
                        tips.erase(tip);
                        ++matched;
                    }
                }
            }
        }
        qInfo("F1 %.3f over %.0f tips and detections", 2 * matched / total, total);
        QCOMPARE_GE(2 * matched / total, 0.9);
    }
};

ATRIALAB_SUITE(PhaseTest);

} // namespace atrialab

#include "phase_test.moc"
