#include "cohort/evaluation.h"
#include "cohort/sampling.h"
#include "geometry/geodesics.h"
#include "mapping/methods/baselines.h"
#include "mapping/methods/local_clocks.h"
#include "mapping/validation/blend.h"
#include "mapping/validation/calibration.h"
#include "mapping/validation/reconstruction.h"
#include "support/samples.h"
#include "support/suite.h"

#include <set>

namespace atrialab {

class ReconstructionTest : public QObject {
    Q_OBJECT

    static ReconstructionInput sceneOf(const SurfaceMap& truth, const Sampling& sampling) {
        Random random(1);
        return sampleInput(truth, unfold(truth.mesh), sampling, random);
    }

    static SurfaceMap imputed(const ReconstructionInput& input,
                              Method (*method)(const ReconstructionInput&)) {
        return reconstruct(input, method(input), HeldOut(input, Random(1)));
    }

    static Frames measuredIn(const ReconstructionInput& input) {
        return valuesIn(input.observations.all(), {0, input.observations.frameCount},
                        input.space.rows());
    }

    static double errorOf(const ReconstructionInput& input, const SurfaceMap& truth,
                          Method (*method)(const ReconstructionInput&)) {
        return scoreMap(imputed(input, method), truth.values, measuredIn(input)).meanError;
    }

    static double longWave(const Vec3& position, double timeS) {
        return 1000 + 40 * std::sin(2 * pi * (5 * timeS - position.x() / 120));
    }

private slots:
    void krigingOneSiteGivesItsCovariance() {
        const NodeSpace line = Eigen::Vector3f(0, 10, 20);
        const Kriging kriging(line, {Covariance::Shape::Gaussian, 10, 0.1F}, {0});
        for (const int node : {1, 2}) {
            const double covariance = 0.9 * std::exp(-0.5 * node * node);
            VERIFY_NEAR(kriging.estimate(Frames::Constant(1, 1, 2))(node), 2 * covariance, 1e-3);
            VERIFY_NEAR(kriging.certainty()[node], covariance * covariance, 1e-3);
        }
    }

    void theFittedLengthIsThatOfTheField() {
        // White noise blurred by a Gaussian of width w has a Gaussian covariance of length w √2.
        const NodeSpace line = Eigen::VectorXf::LinSpaced(60, 0, 236);
        const Frames blur = Frames::NullaryExpr(400, 60, [&](Index source, Index node) {
            return std::exp(-0.5F *
                            std::pow((static_cast<float>(source) - 80 - line(node)) / 8, 2.0F));
        });
        Random random(3);
        const Frames field =
            Frames::NullaryExpr(48, 400, [&] { return static_cast<float>(random.normal()); })
                .eval() *
            blur / blur.col(0).norm();
        const Covariance fitted = fitCovariance(line, {field});
        QCOMPARE(fitted.shape, Covariance::Shape::Gaussian);
        VERIFY_NEAR(fitted.lengthMm, 8 * std::numbers::sqrt2, 1.5);
    }

    void aMapKeepsItsMeasurementsAndTheirUnits() {
        const SurfaceMap truth = mapOf(sphere(3), longWave, 3);
        const ReconstructionInput input = sceneOf(truth, {Sampling::Layout::Even, 0.15});
        const SurfaceMap map = imputed(input, krigingMethod);
        QCOMPARE(map.origin, Origin::Imputed);
        QVERIFY((map.lower.array() <= map.values.array() && map.values.array() <= map.upper.array())
                    .all());
        QCOMPARE_LT(scoreMap(map, truth.values, measuredIn(input)).meanError, 2.0);
        const int site = input.observations.visits[0].node;
        QCOMPARE_LT((map.values - truth.values).col(site).cwiseAbs().maxCoeff(), 1e-3F);
        QCOMPARE_GT(map.supportedShare(), 0.95);
    }

    void aTemplateChainsASweepOfAPeriodicRhythm() {
        const SurfaceMap truth = mapOf(
            sphere(3), [](const Vec3& at, double timeS) { return rotorPair(at, 1.037 * timeS); },
            20);
        const ReconstructionInput input = sceneOf(truth, {Sampling::Layout::Sweep});
        QCOMPARE_LT(errorOf(input, truth, templateMethod),
                    0.2 * errorOf(input, truth, constantMethod));
    }

    void aTemplateTimesEachOfTheShortBeatsOfAnUnevenRhythm() {
        // Beats are up to 60 ms early or late, and cross the sphere in 75 ms.
        const auto beats = [](const Vec3& at, double timeS) {
            const double beat = std::round(timeS / 0.8);
            const double sinceS = timeS - 0.8 * beat - 0.06 * std::sin(beat * beat) - at.x() / 800;
            return std::exp(-std::pow(sinceS / 0.06, 4));
        };
        const SurfaceMap truth = mapOf(sphere(3), beats, 20);
        const ReconstructionInput input = sceneOf(truth, {Sampling::Layout::Sweep});
        QCOMPARE_LT(errorOf(input, truth, templateMethod),
                    0.3 * errorOf(input, truth, krigingMethod));
    }

    void localClocksFollowRegionsThatDriftApart() {
        // The poles gain and lose a fifth of a cycle. A minute is solved in several parts.
        const auto drifting = [](const Vec3& at, double timeS) {
            const double turns = 0.2 * at.z() / 30 * std::sin(2 * pi * timeS / 30);
            return std::sin(2 * pi * (5 * timeS - at.x() / 60 + turns));
        };
        const SurfaceMap truth = mapOf(sphere(3), drifting, 60);
        // Without a reference, a drift under the catheter looks like one of the shared clock.
        const ReconstructionInput input =
            sceneOf(truth, {.layout = Sampling::Layout::Sweep, .reference = true});
        const CycleTemplate cycles(input, input.observations.all());
        const LocalClocks clocks(input, cycles);
        Frames shared =
            (truth.values.array() - input.observations.offset) / input.observations.scale;
        Frames local = shared;
        for (Index frame = 0; frame < truth.frameCount(); ++frame) {
            local.row(frame) -= clocks.phasorsAt(frame).real();
            for (Index node = 0; node < shared.cols(); ++node)
                shared(frame, node) -= cycles.phasorAt(frame, node).real();
        }
        for (const Index first : {0, 2000, 4000})
            QCOMPARE_LT(local.middleRows(first, 2000).norm(),
                        0.6F * shared.middleRows(first, 2000).norm());
    }

    void localClocksLeaveASteadyRhythmAlone() {
        const ReconstructionInput input =
            sceneOf(mapOf(sphere(3), longWave, 20), {Sampling::Layout::Sweep});
        const CycleTemplate cycles(input, input.observations.all());
        const LocalClocks clocks(input, cycles);
        for (const Index frame : {0, 777, 1999})
            for (Index node = 0; const std::complex<float> phasor : clocks.phasorsAt(frame))
                QCOMPARE_LT(std::abs(phasor - cycles.phasorAt(frame, node++)), 0.02F);
    }

    void theFarSideOfAFewElectrodesIsUnsupported() {
        const SurfaceMap truth = mapOf(sphere(4), longWave, 3);
        const ReconstructionInput input = sceneOf(truth, {Sampling::Layout::Regional, 0.015});
        const SurfaceMap map = imputed(input, krigingMethod);
        const Vec3 site = truth.mesh.vertices[input.observations.visits[0].node];
        QCOMPARE_GT(map.support.col(input.observations.visits[0].node).minCoeff(), 0.9F);
        for (Index node = 0; node < map.mesh.vertexCount(); ++node)
            QVERIFY(map.mesh.vertices[node].dot(site) > -700 || map.support.col(node).isZero());
    }

    void unrelatedSignalsSupportOnlyThemselves() {
        const auto unrelated = [](const Vec3& at, double timeS) {
            return std::sin(2 * pi * (5 + 0.5 * std::sin(97 * at.y())) * timeS + 1000 * at.x());
        };
        const ReconstructionInput input = sceneOf(mapOf(sphere(3), unrelated, 4), {});
        const SurfaceMap map = imputed(input, krigingMethod);
        VERIFY_NEAR(map.supportedShare(), 26.0 / 258, 1e-9);
        VERIFY_CONTAINS(map.selfCheck.c_str(), "no evidence");
    }

    void intervalsThatMissAreWidened() {
        const SurfaceMap truth = mapOf(sphere(4), rotorPair, 2);
        const ReconstructionInput input = sceneOf(truth, {});
        for (const float reach : {0.08F, 0.0F}) {
            const Method overconfident = [&](const Visits& visible) -> Predictor {
                return [kriging = krigingMethod(input)(visible), reach](Span frames) {
                    const Frames median = kriging(frames).median;
                    return Prediction{median.array() - reach, median, median.array() + reach};
                };
            };
            const SurfaceMap map = reconstruct(input, overconfident, HeldOut(input, Random(1)));
            VERIFY_NEAR(scoreMap(map, truth.values, measuredIn(input)).intervalCoverage, 0.8, 0.1);
        }
    }

    void calibrationFollowsTheDistanceFromTheElectrodes() {
        // Sites on a line, whose signal strays from zero by the distance from the only visible one.
        const Mesh strip = sheet(41, 2, 1);
        const NodeSpace line = NodeSpace::NullaryExpr(
            82, 1, [&](Index node) { return static_cast<float>(strip.vertices[node].x()); });
        const ReconstructionInput input(
            strip, line,
            observe({{100}, 100, 5, "", {{0, 0, Signal::LinSpaced(100, 0, 1)}}}, 82,
                    [](Index /*channel*/, Index /*frame*/) { return 0; }));
        HoldOutWindow trial{
            input.observations.all(), {0, 100}, Frames::Constant(100, 82, notMeasured)};
        for (const int node : {10, 30})
            trial.hidden.col(node) = static_cast<float>(node) * Signal::LinSpaced(100, -1, 1);
        const Frames zero = Frames::Zero(100, 82);
        Prediction unit{zero.array() - 1, zero, zero.array() + 1};
        Calibration(input, {trial}, {unit}, 1000000).apply(unit, measuredIn(input));
        for (const int node : {10, 20, 30})
            VERIFY_NEAR(unit.upper(0, node), 0.8 * node, 0.02 * node);
    }

    void lowRankCompletesAWaveOfRankTwo() {
        const SurfaceMap truth = mapOf(sphere(2), longWave, 4);
        ActivationWaveforms activations{truth.timeline, truth.frameCount(), 5};
        Random random(1);
        for (Index first = 0; first < truth.frameCount(); first += 20)
            for (Index node = 0; node < truth.values.cols(); ++node)
                if (random.chance(0.5))
                    activations.stretches.push_back(
                        {node, first, truth.values.col(node).segment(first, 20)});
        const ReconstructionInput input(
            truth.mesh, unfold(truth.mesh),
            observe(activations, truth.values.cols(),
                    [](Index node, Index /*frame*/) { return static_cast<int>(node); }));
        QCOMPARE_LT(
            scoreMap(imputed(input, lowRankMethod), truth.values, measuredIn(input)).meanError,
            0.05 * 40);
    }

    void rotorsMatchByChargePlaceAndTime() {
        const auto withRotor = [](Index firstFrame, double xMm, int charge) {
            SurfaceMap map{.timeline = {100}, .tracks = {{}}};
            for (Index frame = firstFrame; frame < firstFrame + 10; ++frame)
                map.tracks[0].points.push_back({frame, {xMm, 0, 0}, charge});
            return map;
        };
        const SurfaceMap truth = withRotor(0, 0, 1);
        QCOMPARE(scoreRotors(withRotor(3, 9, 1), truth).f1(), 1.0);
        QCOMPARE(scoreRotors(withRotor(8, 0, 1), truth).f1(), 0.5);
        QCOMPARE(scoreRotors(withRotor(0, 11, 1), truth).f1(), 0.0);
        QCOMPARE(scoreRotors(withRotor(0, 0, -1), truth).f1(), 0.0);
    }

    void aPoorMethodGivesWayToBaselinesAndAPerfectOneDoesNot() {
        const SurfaceMap truth = mapOf(sphere(3), rotorPair, 3);
        const ReconstructionInput input = sceneOf(truth, {});
        const Method oracle = [&](const Visits& /*visible*/) -> Predictor {
            return [&](Span frames) {
                const Frames exact = (truth.values.middleRows(frames.first, frames.size()).array() -
                                      input.observations.offset) /
                                     input.observations.scale;
                return Prediction{exact, exact, exact};
            };
        };
        const auto baselineShare = [&](const Method& method) {
            const Blend blend = leanOnBaselines(input, method, HeldOut(input, Random(1)).stopping);
            double sum = 0;
            for (const auto& [name, share] : blend.baselineShares)
                sum += share;
            return sum;
        };
        QCOMPARE(baselineShare(oracle), 0.0);
        QCOMPARE(baselineShare(constantMethod(input)), 1.0);
    }

    void anElectrodeThatWobblesOrLosesContactIsHiddenWhole() {
        const SurfaceMap truth = mapOf(sphere(4), rotorPair, 3);
        const Adjacency neighbours = vertexNeighbours(truth.mesh);
        ActivationWaveforms activations{truth.timeline, truth.frameCount(), 5};
        for (Index node = 0; node < 10; ++node)
            activations.stretches.push_back({node, 0, truth.values.col(node)});
        const ReconstructionInput input(
            truth.mesh, unfold(truth.mesh),
            observe(activations, truth.mesh.vertexCount(), [&](Index channel, Index frame) {
                return channel == 0 && frame > 100 ? -1 : neighbours[channel][frame / 30 % 3];
            }));
        const HeldOut heldOut(input, Random(1));
        QCOMPARE(heldOut.split.allSites, 10);
        for (const Visit* held : heldOut.split.heldOut)
            QVERIFY(std::ranges::none_of(heldOut.split.fitting, [&](const Visit* visit) {
                return visit->channel == held->channel;
            }));
    }

    void aTrialNeverShowsWhatItHides() {
        for (const auto layout : {Sampling::Layout::Scattered, Sampling::Layout::Sweep}) {
            const ReconstructionInput input = sceneOf(mapOf(sphere(3), rotorPair, 8), {layout});
            Random random(4);
            const VisitSplit split = holdOut(input, random);
            const std::set<const Visit*> heldOut(split.heldOut.begin(), split.heldOut.end());
            QVERIFY(!heldOut.empty());
            for (int draw = 0; draw < 20; ++draw) {
                const HoldOutWindow trial =
                    drawHoldOutWindow(input, split.fitting, split.fitting, random);
                const auto hidden = trial.hidden.array().isFinite().eval();
                QVERIFY(hidden.any());
                QVERIFY(!(hidden && valuesIn(trial.visible, trial.frames, 258).array().isFinite())
                             .any());
                QVERIFY(std::ranges::none_of(
                    trial.visible, [&](const Visit* visit) { return heldOut.contains(visit); }));
            }
        }
    }
};

ATRIALAB_SUITE(ReconstructionTest);

} // namespace atrialab

#include "reconstruction_test.moc"
