#include "base/random.h"
#include "base/statistics.h"
#include "mapping/layers/layers.h"
#include "support/estimates.h"
#include "support/suite.h"

namespace atrialab {

class WavefrontsTest : public QObject {
    Q_OBJECT

    static Field layerOf(const Layer& layer, const Study& study, const LayerOptions& options = {}) {
        MapSources sources(outlineOf(std::make_shared<Study>(study)), study.maps.back().name);
        sources.options = options;
        return deriveField(layer, sources);
    }

    /// Fires every 200 ms at the origin, and takes 333 ms to the far corner.
    static SurfaceMap slowFocus() {
        return mapOf(
            sheet(21, 16, 4),
            [](const Vec3& at, double timeS) {
                return actionPotential(5 * (timeS - 0.053 - at.norm() / 300));
            },
            3);
    }

private slots:
    void aFocusIsEarliestThoughCrossingTakesLongerThanACycle() {
        const SurfaceMap map = slowFocus();
        const Field field = layerOf("activation-time", {.maps = {map}});
        QVERIFY(!field.cyclic);
        VERIFY_NEAR(field.high, 333, 4);
        for (const Index frame : {0, 77, 150, 299}) {
            const FieldFrame times = field.at(frame);
            for (Index node = 0; node < times.values.size(); ++node)
                VERIFY_NEAR(times.values[node], map.mesh.vertices[node].norm() / 0.3, 4);
        }
    }

    void timeCountsFromTheReferenceWithinTheWindow() {
        const Study study{.maps = {slowFocus()}};
        const Vec3 reference(24, 0, 0); // 80 ms from the focus.
        const NodeValues whole =
            layerOf("activation-time", study, {.referencePlace = reference}).at(150).values;
        VERIFY_NEAR(whole[0], -80, 4);
        VERIFY_NEAR(whole[18], 160, 4);
        const Field windowed =
            layerOf("activation-time", study,
                    {.referencePlace = reference, .windowMs = std::pair(-50.0, 50.0)});
        QCOMPARE(windowed.low, -50.0F);
        VERIFY_NEAR(windowed.at(150).values[9], 40, 4);
        QVERIFY(!windowed.at(150).isShown(0));
        VERIFY_CONTAINS(
            errorOf([&] { layerOf("activation-time", study, {.referenceChannel = "CS"}); }),
            "no channel 'CS'");
    }

    void aRotorWhoseCycleVariesLeavesNoGrey() {
        const auto wobbling = [](const Vec3& at, double timeS) {
            return rotorPair(at, timeS + 0.02 * std::sin(7 * timeS));
        };
        const Field field = layerOf("activation-time", {.maps = {mapOf(sphere(3), wobbling, 3)}});
        QVERIFY(field.cyclic);
        for (Index frame = 30; frame < 260; frame += 10)
            QVERIFY(field.at(frame).values.allFinite());
    }

    void aMeasuredSiteKeepsItsOwnRateAmidSlowerTissue() {
        Study study = virtualPatientOf(mapOf(sphere(2), rotorPair, 6));
        SurfaceMap& map = study.maps[1];
        map.measured = {{0, {0, 120}}};
        map.values.col(0).head(120) =
            signalOf([](double timeS) { return actionPotential(timeS / 0.11); }, 1.2, 100);
        VERIFY_NEAR(layerOf("cycle-length", study).at(0).values[0], 110, 2);
        VERIFY_NEAR(layerOf("dominant-frequency", study).at(0).values[0], 1 / 0.11, 0.2);
        VERIFY_NEAR(layerOf("cycle-length", study).at(0).values[1], 200, 2);
    }

    void aVeryFineSheetHasItsSpeed() {
        const auto wave = [](const Vec3& at, double timeS) {
            return actionPotential(2 * (timeS - 0.1 - at.x() / 100));
        };
        VERIFY_NEAR(
            median(layerOf("conduction-velocity", {.maps = {mapOf(sheet(51, 51, 0.2), wave, 1)}})
                       .at(0)
                       .values),
            0.1, 0.003);
    }

    void aMappingSystemsActivationHasIsochronesAndSpeed() {
        SurfaceMap map{.mesh = sheet(11, 11, 3), .unit = "ms", .values = Frames(1, 121)};
        for (Index node = 0; node < 121; ++node)
            map.values(0, node) = static_cast<float>(map.mesh.vertices[node].x() / 0.6 - 80);
        const Field field = layerOf("exported-activation", {.maps = {map}});
        QCOMPARE(layerNamed(field.layer).palette, Palette::Isochrones);
        QCOMPARE(std::pair(field.low, field.high), std::pair(-80.0F, -30.0F));
        QCOMPARE_LT(
            (layerOf("conduction-velocity", {.maps = {map}}).at(0).values - 0.6F).abs().maxCoeff(),
            1e-3F);
    }
};

ATRIALAB_SUITE(WavefrontsTest);

} // namespace atrialab

#include "wavefronts_test.moc"
