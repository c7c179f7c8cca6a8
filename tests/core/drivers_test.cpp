#include "base/random.h"
#include "geometry/clean_up.h"
#include "geometry/measures.h"
#include "mapping/drivers/driver_electrograms.h"
#include "mapping/drivers/driver_region.h"
#include "mapping/drivers/drivers.h"
#include "mapping/drivers/wave_layers.h"
#include "mapping/layers/layers.h"
#include "mapping/regions/left_atrium.h"
#include "signal/fractionation.h"
#include "simulate/anatomy.h"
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

    static DriverFindings driversIn(const SurfaceMap& map) {
        return findDrivers(staysOf(map), map.mesh);
    }

    static MapSources sourcesOf(const Study& study) {
        return {outlineOf(std::make_shared<const Study>(study)), study.maps.at(0).name};
    }

    /// A grid of 4 x 4 electrodes that stays 2 s at each place, with no clock in common. The waves
    /// must come at 8 Hz.
    static Stays gridSweep(const Turns& turns, const std::vector<Vec3>& places,
                           bool shuffled = false) {
        const std::vector<int> order = Random(1).permutation(16);
        Recording sweep{.channels = std::vector<Channel>(16)};
        const std::vector<Vec3> offsets = sheet(4, 4, 5).vertices;
        std::vector<DetectedActivation> activations;
        for (int pole = 0; pole < 16; ++pole) {
            double startS = 0;
            for (const Vec3& place : places) {
                const Vec3 corner = place - Vec3(7.5, 7.5, 0);
                sweep.channels[pole].onWall.append(startS,
                                                   corner + offsets[shuffled ? order[pole] : pole]);
                const double ahead = turns(corner + offsets[pole], 0) + 0.37 * startS;
                for (int wave = 0; wave < 15; ++wave)
                    activations.push_back({pole, startS + (wave + std::ceil(ahead) - ahead) / 8});
                startS += 2;
            }
        }
        return staysOf(activations, sweep);
    }

    static std::vector<Vec3> evenPlaces() {
        std::vector<Vec3> places = sheet(4, 4, 20).vertices;
        for (Vec3& place : places)
            place += Vec3(10, 10, 0);
        return places;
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
    void aDriverIsNamedByItsRegionOrElseByItsSide() {
        Random random(4);
        const Mesh wall = generateAnatomy(AnatomyKind::LeftAtrium, 2, random);
        const Regions regions = plainAtrialRegions(wall);
        const std::vector<Vec3> openings = openingCentres(wall);
        const Driver valve{DriverKind::Reentry, openings[0], 15};
        QCOMPARE(regionOf(valve, wall, regions), "mitral valve");
        QCOMPARE(regionOf(valve, wall, {}), "widest opening");
        const Vec3 leftAndHigh =
            std::ranges::max(openings, {}, [](const Vec3& place) { return place.x() + place.z(); });
        QCOMPARE(regionOf({DriverKind::Reentry, leftAndHigh, 7}, wall, regions), "LSPV");
        const auto top = static_cast<int>(nearestVertex(wall, {0, 0, 30}));
        QCOMPARE(regionOf({.position = wall.vertices[top]}, wall, regions), "roof");
        QCOMPARE(regionOf({.position = wall.vertices[top]}, wall, {{"scar", {top}}}), "scar");
    }

    void aFocusAndARotorAreToldApart() {
        for (const int charge : {-1, 0, 1}) {
            const DriverFindings findings = driversIn(phaseMap(square(), source(charge)));
            QCOMPARE(findings.inWords(), "1 likely driver; 100% of the wall was examined.");
            const FoundDriver& first = findings.drivers[0];
            QCOMPARE(first.kind, charge == 0 ? DriverKind::Focus : DriverKind::Rotor);
            QCOMPARE_LT((first.position - Vec3(41, 38, 0)).norm(), 3.0);
            QCOMPARE(first.charge, charge);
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
        const FoundDriver first = driversIn(phaseMap(cleanUp(wall).mesh, source(1))).drivers.at(0);
        QCOMPARE(first.kind, DriverKind::Reentry);
        QCOMPARE_LT((first.position - Vec3(41, 38, 0)).norm(), 3.0);
        VERIFY_NEAR(first.radiusMm, 12, 2);
    }

    void aPassingWaveAndACollisionDriveNothing() {
        QVERIFY(!anyLikely(driversIn(phaseMap(square(), [](const Vec3& position, double timeS) {
            return 8 * timeS - position.x() / 60;
        }))));
        QVERIFY(!anyLikely(driversIn(phaseMap(square(), [](const Vec3& position, double timeS) {
            return -source(0)(position, -timeS);
        }))));
    }

    void noiseDrivesNothing() {
        Random random(1);
        const DriverFindings findings =
            driversIn(phaseMap(square(), [&](const Vec3& /*position*/, double /*timeS*/) {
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
        const FoundDriver first = driversIn(map).drivers.at(0);
        QCOMPARE(first.kind, DriverKind::Rotor);
        QCOMPARE_LT((first.position - Vec3(41, 38, 0)).norm(), 3.0);
    }

    void whatIsGreyIsNotExamined() {
        SurfaceMap map = phaseMap(square(), source(0));
        map.support =
            Frames::NullaryExpr(400, map.mesh.vertexCount(), [&](Index /*frame*/, Index node) {
                return map.mesh.vertices[node].x() <= 20 ? 1.0F : 0.0F;
            });
        const DriverFindings findings = driversIn(map);
        QVERIFY(!anyLikely(findings));
        // The strip of 20 mm, and up to 10 mm beside it. Nodes lie 4 mm apart.
        VERIFY_NEAR(findings.examinedShare, 30.0 / 80, 2.0 / 80);
    }

    void aSweepWithoutAReferenceShowsTheDriver() {
        for (const int charge : {0, -1}) {
            const DriverFindings findings =
                findDrivers(gridSweep(source(charge), evenPlaces()), square());
            QCOMPARE(findings.likelyCount(), 1U);
            QCOMPARE(findings.drivers[0].charge, charge);
            QCOMPARE_LT((findings.drivers[0].position - Vec3(41, 38, 0)).norm(), 3.0);
            QVERIFY(!findings.nextSite);
        }
    }

    void imputedWavesCountOnlyBesideMeasuredOnes() {
        const auto imputed = [](const Turns& turns) { return staysOf(phaseMap(square(), turns)); };
        const auto probability = [](const Stays& measured, const Stays& between) {
            const DriverFindings findings = findDrivers(measured, square(), between);
            return findings.drivers.empty() ? 0 : findings.drivers[0].probability;
        };
        Stays aroundAGap = gridSweep(source(1), evenPlaces());
        std::erase_if(aroundAGap, [](const Stay& stay) {
            return (stay.position - Vec3(41, 38, 0)).norm() < 20;
        });
        const double alone = probability(aroundAGap, {});
        QCOMPARE_GT(probability(aroundAGap, imputed(source(1))), alone);
        QCOMPARE_LT(probability(aroundAGap, imputed([](const Vec3& position, double timeS) {
                                    return 8 * timeS - position.x() / 60;
                                })),
                    alone);
        QCOMPARE(probability({}, imputed(source(1))), 0.0);
    }

    void shuffledPositionsDriveNothing() {
        QVERIFY(!anyLikely(findDrivers(gridSweep(source(1), evenPlaces(), true), square())));
    }

    void theEdgeOfAnUnfinishedSweepIsNoSource() {
        QVERIFY(!anyLikely(
            findDrivers(gridSweep([](const Vec3& position,
                                     double timeS) { return 8 * timeS - position.x() / 60; },
                                  {{50, 20, 0}, {50, 40, 0}, {50, 60, 0}, {70, 40, 0}}),
                        square())));
    }

    void noWavesAreNoDriver() {
        QCOMPARE(findDrivers({}, square()).inWords(),
                 "No driver found; 0% of the wall was examined.");
    }

    void theNextSiteLiesUpstream() {
        for (const double way : {-1, 1}) {
            const DriverFindings findings = findDrivers(
                gridSweep([&](const Vec3& position,
                              double timeS) { return 8 * timeS - way * position.x() / 60; },
                          {{40, 40, 0}}),
                square());
            QCOMPARE_LT(way * (findings.nextSite.value().position.x() - 40), -12.0);
        }
    }

    void theLayersShowWhereWavesBeginAndWhichWayTheyRun() {
        const MapSources sources = sourcesOf({.maps = {phaseMap(square(), source(0))}});
        const Index east = nearestVertex(square(), {64, 38, 0});
        QCOMPARE_GT(directionsOf(deriveField(waveDirectionLayer, sources)).at(east).x(), 0.9);
        QCOMPARE_LT(
            (peakOf("focal-density", sources).value_or(Vec3::Zero()) - Vec3(41, 38, 0)).norm(),
            5.0);
        QCOMPARE(deriveField("focal-density", sources).at(0).values[east], 0.0F);
        QCOMPARE_LT(deriveField("cycle-variation", sources).at(0).values.maxCoeff(), 0.1F);
    }

    void splitDeflectionsAreCounted() {
        const auto bursts = [](const std::vector<double>& timesS) {
            return signalOf(
                [&](double timeS) {
                    double sum = 0;
                    for (const double burstS : timesS)
                        sum -= (timeS - burstS) * std::exp(-std::pow((timeS - burstS) / 0.004, 2));
                    return sum;
                },
                0.5, 1000);
        };
        for (const SignalType type : {SignalType::Unipolar, SignalType::Bipolar}) {
            QCOMPARE(countDeflections(bursts({0.1, 0.3}), 1000, type), 2);
            QCOMPARE(countDeflections(bursts({0.1, 0.13, 0.16, 0.3, 0.33}), 1000, type), 5);
        }
    }

    void electrogramsAroundARotorComeInTheOrderOfTheirBearings() {
        Study study = electrogramStudy(
            [](const Vec3& position, double timeS) {
                return 5 * timeS - std::atan2(position.y(), position.x()) / (2 * pi);
            },
            1);
        study.maps = {phaseMap(study.meshes[0], spiralTurns)};
        const DriverElectrograms around =
            electrogramsAround({DriverKind::Rotor, {0, 0, 30}, 4, 200}, 0.1, sourcesOf(study));
        QCOMPARE(around.traces.size(), 8U);
        double turned = 0;
        std::optional<double> before;
        for (const DriverElectrograms::Trace& trace : around.traces) {
            const Vec3 place =
                named(study.recordings[0].channels, trace.name, "channel").onWall.positions()[0];
            const double bearing = std::atan2(place.y(), place.x());
            turned += std::fmod(bearing - before.value_or(bearing) + 2 * pi + 0.05, 2 * pi) - 0.05;
            before = bearing;
        }
        QCOMPARE_LT(turned, 2 * pi);
    }
};

ATRIALAB_SUITE(DriversTest);

} // namespace atrialab

#include "drivers_test.moc"
