#include "base/error.h"
#include "simulate/electrograms.h"
#include "support/planar_wave.h"
#include "support/suite.h"

#include <hwy/targets.h>

namespace atrialab {

class TissueTest : public QObject {
    Q_OBJECT

    /// Cells that never recover: Nagumo's equation, whose front has a known speed.
    static constexpr AlievPanfilov nagumo{
        .k = 8, .a = 0.1F, .epsilon = 0, .mu1 = 0, .timeUnitMs = 8};
    static double nagumoSpeed(double diffusivity) {
        return std::sqrt(diffusivity / 2) * (1 - 2 * 0.1);
    }

    static Conduction isotropic(double diffusivity) {
        return {Vec3::UnitX(), diffusivity, diffusivity};
    }

private slots:
    void cleanup() { hwy::SetSupportedTargetsForTest(0); }

    void frontsRunAtNagumosSpeedAlongAndAcrossFibres() {
        for (const auto& [fibre, diffusivity] :
             {std::pair{Vec3(1, 0, 0), 0.8}, {Vec3(0, 1, 0), 0.4}})
            VERIFY_NEAR(measurePlanarWave(nagumo, {fibre, 0.8, 0.4}, 0.25, 0.02).velocity /
                            nagumoSpeed(diffusivity),
                        1, 0.02);
    }

    void velocityConvergesWithTheSquareOfTheSpacing() {
        const auto errorAt = [](double spacingMm) {
            const double stepMs = 0.02 * spacingMm * spacingMm + 0.001;
            return 1 - measurePlanarWave(nagumo, isotropic(0.3), spacingMm, stepMs).velocity /
                           nagumoSpeed(0.3);
        };
        VERIFY_NEAR(errorAt(1) / errorAt(0.5), 4, 1);
        VERIFY_NEAR(errorAt(0.25), 0, 0.01);
    }

    /// The expected values are Finitewave 0.9.3's, as tests/benchmarks/tissue.py prints them.
    void velocityAndDurationAreFinitewaves() {
        const std::vector<std::tuple<Cell, double, PlanarWave>> cases{
            {AlievPanfilov{}, 1, {1.573, 25.87}},
            {MitchellSchaeffer{}, 0.1, {0.337, 287.02}},
            {finitewaveFentonKarma, 0.1, {0.587, 244.43}},
            {Courtemanche{}, 0.154, {0.575, 307.45}}};
        for (const auto& [cell, diffusivity, expected] : cases) {
            const PlanarWave wave = measurePlanarWave(cell, isotropic(diffusivity), 0.25, 0.01);
            VERIFY_NEAR(wave.velocity / expected.velocity, 1, 0.02);
            VERIFY_NEAR(wave.durationMs / expected.durationMs, 1, 0.02);
        }
    }

    void instructionSetsAndNodeOrdersAgree() {
        const Mesh ordered = sheet(40, 40, 0.3);
        const std::vector<int> places = Random(1).permutation(ordered.vertexCount());
        Mesh shuffled = ordered;
        for (std::size_t vertex = 0; vertex < places.size(); ++vertex)
            shuffled.vertices[places[vertex]] = ordered.vertices[vertex];
        for (Triangle& triangle : shuffled.triangles)
            for (int& vertex : triangle)
                vertex = places[vertex];
        for (const Cell& cell : {Cell{FentonKarma{}}, Cell{Courtemanche{}}}) {
            const auto after15Ms = [&](const Mesh& mesh, std::int64_t target) -> Signal {
                hwy::SetSupportedTargetsForTest(target);
                Tissue tissue = excitedAtOneEnd(mesh, cell, {Vec3(0.6, 0.8, 0), 0.2, 0.1}, 2);
                tissue.advance(15);
                return tissue.potential();
            };
            const Signal expected = after15Ms(ordered, HWY_STATIC_TARGET);
            QCOMPARE_GT(expected.mean(), 0.3F);
            VERIFY_NEAR((after15Ms(ordered, 0) - expected).cwiseAbs().mean(), 0, 1e-3);
            VERIFY_NEAR((after15Ms(shuffled, 0)(places) - expected).cwiseAbs().mean(), 0, 1e-3);
        }
    }

    void aLongStepAndAFlatTriangleStayStable() {
        Mesh mesh = sheet(30, 30, 0.1);
        mesh.vertices[100] = mesh.vertices[101];
        Tissue tissue = excitedAtOneEnd(mesh, AlievPanfilov{}, isotropic(5), 1.5);
        tissue.limitStep(10);
        tissue.advance(10);
        QVERIFY((tissue.potential().array() > 0.5F && tissue.potential().array() < 1.01F).all());
    }

    void impossibleParametersAreRefused() {
        const Mesh mesh = sheet(3, 3, 1);
        QVERIFY_THROWS_EXCEPTION(Error, excitedAtOneEnd(mesh, nagumo, isotropic(-1), 1));
        QVERIFY_THROWS_EXCEPTION(Error, excitedAtOneEnd(sheet(3, 3, 0), nagumo, isotropic(1), 1));
        QVERIFY_THROWS_EXCEPTION(Error,
                                 excitedAtOneEnd(mesh, nagumo, isotropic(1), 1).limitStep(0));
    }

    void aUnipolarElectrodeIsPositiveBeforeTheFrontAndNegativeAfter() {
        const Mesh strip = sheet(121, 9, 0.5);
        Tissue tissue = excitedAtOneEnd(strip, nagumo, isotropic(2), 4);
        for (const Index middle = nearestVertex(strip, {30, 2, 0});
             tissue.potential()[middle] < 0.5F;)
            tissue.advance(0.02);
        const Frames potential = tissue.potential().transpose();
        const auto record = [&](const std::vector<Site>& sites, SignalType type) {
            return LeadField(strip, tissue.stiffness(), sites, type).record(potential);
        };
        const Frames unipolar = record({{"", {35, 2, 0}}, {"", {25, 2, 0}}}, SignalType::Unipolar);
        QCOMPARE_GT(unipolar(0), 0.0F);
        VERIFY_NEAR(unipolar(1) / unipolar(0), -1, 0.1);
        const Frames bipolar = record({{"", {30, 2, 0}, {5, 0, 0}}}, SignalType::Bipolar);
        VERIFY_NEAR(bipolar(0) / (unipolar(0) - unipolar(1)), 1, 1e-3);
    }
};

ATRIALAB_SUITE(TissueTest);

} // namespace atrialab

#include "tissue_test.moc"
