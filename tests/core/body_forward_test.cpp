#include "bspm/forward/boundary_elements.h"
#include "bspm/forward/multipoles.h"
#include "bspm/forward/vest.h"
#include "bspm/scattering/scattering.h"
#include "bspm/training/evaluation.h"
#include "bspm/training/mechanism_trial.h"
#include "geometry/measures.h"
#include "geometry/shapes.h"
#include "geometry/topology.h"
#include "signal/cycle.h"
#include "support/samples.h"
#include "support/suite.h"

#include <fstream>
#include <set>

namespace atrialab {

class BodyForwardTest : public QObject {
    Q_OBJECT

private slots:
    void multipolesSumToTheInverseDistance() {
        const Vec3 near(12, -20, 9);
        const Vec3 far(-40, 70, 85);
        const double series = 1 / far.norm() + multipolesOf(near).dot(potentialsOfMultipoles(far));
        // What is left is at most a geometric series from the seventh degree on.
        const double ratio = near.norm() / far.norm();
        VERIFY_NEAR(series, 1 / (far - near).norm(), std::pow(ratio, 7) / (1 - ratio) / far.norm());
    }

    // Against Frank's (1952) potential of a dipole anywhere in an insulated sphere.
    void aDipoleInASphereHasItsAnalyticPotential() {
        constexpr double radiusMm = 100;
        const Mesh surface = ellipsoid(Vec3::Constant(radiusMm), 4);
        const Eigen::Isometry3d heart =
            Eigen::Translation3d(10, -5, 15) * Eigen::AngleAxisd(0.7, Vec3(0.6, 0, 0.8));
        const Frames transfer = surfaceTransfer(surface, heart);
        for (const Vec3& place : {Vec3(0, 0, 0), Vec3(25, -15, 25)}) {
            const Vec3 moment(1, 2, -1);
            Signal expected = Signal::NullaryExpr(surface.vertexCount(), [&](Index vertex) {
                const Vec3& skin = surface.vertices[vertex];
                const Vec3 away = skin - place;
                return static_cast<float>(
                    moment.dot(2 * away / std::pow(away.norm(), 3) +
                               (skin.normalized() + away.normalized()) /
                                   (radiusMm * away.norm() + skin.dot(away))));
            });
            expected.array() -= expected.mean();
            const Signal multipoles =
                multipolesOfDipole(heart.inverse() * place, heart.linear().transpose() * moment)
                    .cast<float>();
            const double error = (transfer * multipoles - expected).norm() / expected.norm();
            qInfo("relative error %.4f", error);
            QCOMPARE_LT(error, 0.02);
        }
    }

    void torsosAreClosedFaceOutwardsAndDiffer() {
        std::set<long> volumesMl;
        std::set<long> heartHeightsUm;
        for (int number = 1; number <= standardTorsoCount; ++number) {
            const Torso torso = generateTorso(number);
            QVERIFY(openingsOf(torso.skin).empty());
            QCOMPARE(std::set(torso.electrodes.begin(), torso.electrodes.end()).size(), 64);
            double volumeMl = 0;
            for (const Triangle& triangle : torso.skin.triangles)
                volumeMl +=
                    areaVector(torso.skin, triangle).dot(triangleCentre(torso.skin, triangle)) /
                    3000;
            VERIFY_NEAR(volumeMl, 32000, 16000);
            volumesMl.insert(std::lround(volumeMl));
            heartHeightsUm.insert(std::lround(1000 * torso.heart.translation().z()));
        }
        QCOMPARE(volumesMl.size(), standardTorsoCount);
        QCOMPARE(heartHeightsUm.size(), standardTorsoCount);
        VERIFY_CONTAINS(errorOf([] { Vest(1).checkFit({.radiusMm = 150}); }),
                        "too far for this torso");
    }

    void noiseHasTheRatioAskedFor() {
        const Frames leads = signalOf([](double timeS) { return 3 + std::sin(40 * timeS); }, 4, 500)
                                 .replicate(1, 16);
        Random random(1);
        VERIFY_NEAR((withWhiteNoise(leads, 10, random) - leads).cwiseAbs2().mean(), 0.05, 0.002);
    }

    void thePapersCohortIsSplitByClassAndSharesNoSeedWithTraining() {
        const std::vector<Individual> individuals = planIndividuals(paperCohort);
        const std::vector<bool> heldOut = heldOutIndividuals(individuals, 1);
        std::array<int, rhythmClassCount> tested{};
        std::set<std::uint64_t> seeds;
        for (const Individual& individual : individuals) {
            tested[static_cast<int>(individual.label.rhythm)] +=
                heldOut[individual.label.individual] ? 1 : 0;
            seeds.insert(individual.settings.seed);
        }
        QCOMPARE(seeds.size(), 52);
        QCOMPARE(tested, (std::array{4, 2, 10}));
        for (const Individual& individual : planIndividuals(trainingCohort))
            QVERIFY(seeds.insert(individual.settings.seed).second);
        for (const Individual& individual : planIndividuals(mechanismCohort(120)))
            QVERIFY(seeds.insert(individual.settings.seed).second);
    }

    void inSinusRhythmTheRightAtriumLeadsTheLeft() {
        const HeartSources heart =
            simulateHeart({.rhythm = Rhythm::Sinus, .seconds = 2.5, .seed = 2, .edgeMm = 1.5})
                .sources;
        const auto onsetMs = [](const Frames& multipoles) {
            const Signal size = Vest(1).leads(multipoles).rowwise().norm();
            const auto quiet =
                std::ranges::find_if(size, [&](float one) { return one < 0.01 * size.maxCoeff(); });
            return 2 * (std::find_if(quiet, size.end(),
                                     [&](float one) { return one > 0.1 * size.maxCoeff(); }) -
                        size.begin());
        };
        const Index leadMs = onsetMs(heart.atrium - heart.rightAtrium) - onsetMs(heart.rightAtrium);
        QCOMPARE_GE(leadMs, 15);
        QCOMPARE_LE(leadMs, 55);
    }

    void inFlutterTheRightAtriumFollowsEachWave() {
        const VirtualHeart heart =
            simulateHeart({.rhythm = Rhythm::Flutter, .seconds = 3, .seed = 1, .edgeMm = 1.5});
        const auto rateOf = [vest = Vest(1)](const Frames& multipoles) {
            const Frames leads = vest.leads(multipoles);
            return dominantCycleHz({leads.col(20), leads.col(28)}, HeartSources::rateHz)
                .value_or(0);
        };
        QVERIFY(heart.study.warnings.empty()); // The flutter lasted.
        VERIFY_NEAR(rateOf(heart.sources.rightAtrium),
                    rateOf(heart.sources.atrium - heart.sources.rightAtrium), 0.1);
        QCOMPARE_GT(rateOf(heart.sources.rightAtrium), 3.0);
    }

    // The fixture is Kymatio 0.3.0's Scattering1D(J=5, shape=300, Q=4) of this signal.
    void scatteringAgreesWithKymatioInEveryLane() {
        constexpr Index signalCount = 19;
        const Signal signal = Signal::NullaryExpr(300, [](Index sample) {
            const auto time = static_cast<double>(sample);
            return static_cast<float>(std::sin(time * time / 300) * (1 + std::cos(time / 9)) +
                                      (sample % 37 == 0 ? 1 : 0));
        });
        Frames expected(46, 9);
        std::ifstream file(fixture("scattering.txt"));
        for (Index entry = 0; entry < expected.size(); ++entry)
            QVERIFY(file >> expected.data()[entry]);
        const std::vector<Frames> all = Scattering(300, 5, 4)(
            signal * Eigen::RowVectorXf::LinSpaced(signalCount, 1, signalCount));
        QCOMPARE(all.size(), signalCount);
        float gain = 0;
        for (const Frames& own : all) {
            QCOMPARE(own.rows(), expected.rows());
            QCOMPARE(own.cols(), expected.cols());
            const Frames error = own / ++gain - expected;
            QCOMPARE_LT(error.rowwise().norm().cwiseQuotient(expected.rowwise().norm()).maxCoeff(),
                        1e-3);
        }
    }
};

ATRIALAB_SUITE(BodyForwardTest);

} // namespace atrialab

#include "body_forward_test.moc"
