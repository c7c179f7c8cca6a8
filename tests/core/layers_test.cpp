#include "base/random.h"
#include "base/statistics.h"
#include "mapping/layers/dynamics.h"
#include "mapping/layers/layers.h"
#include "mapping/layers/spectra.h"
#include "support/estimates.h"
#include "support/suite.h"

namespace atrialab {

class LayersTest : public QObject {
    Q_OBJECT

    static Field fieldOf(const Layer& layer, const Study& study) {
        return deriveField(layer, {outlineOf(std::make_shared<Study>(study)),
                                   study.maps.empty() ? "" : study.maps.back().name});
    }
    static FieldFrame frameOf(const Layer& layer, const SurfaceMap& map, Index frame = 0) {
        return fieldOf(layer, {.maps = {map}}).at(frame);
    }

    /// Leaves the origin at 0.1 s, along (0.8, 0.6).
    static WaveOverWall planeWave(double hz, double metresPerS) {
        return [=](const Vec3& at, double timeS) {
            return actionPotential(
                hz * (timeS - 0.1 - (0.8 * at.x() + 0.6 * at.y()) / 1000 / metresPerS));
        };
    }

    /// 5 Hz sines of these heights, 20 mm apart on the sheet's lower edge.
    static Study bipolarStudy(const std::vector<double>& heights, const std::string& unit) {
        Recording recording{.timeline = {1000}, .chamber = "Sheet"};
        for (const double height : heights) {
            const ElectrodePath site({20.0 * static_cast<double>(recording.channels.size()), 0, 0});
            const auto sine = [&](double timeS) {
                return 7 + height / 2 * std::sin(10 * pi * timeS);
            };
            recording.channels.push_back(
                {"", unit, SignalType::Bipolar, signalOf(sine, 4, 1000), site, site});
        }
        return {{sheet(81, 81, 1)}, {recording}};
    }

private slots:
    void twoRhythmsSideBySideHaveTheirOwnRates() {
        const auto rateAt = [](const Vec3& at) { return at.x() < 10 ? 4.3 : 7.9; };
        const SurfaceMap map = mapOf(
            sheet(6, 3, 4),
            [&](const Vec3& at, double timeS) { return actionPotential(rateAt(at) * timeS); }, 5);
        const FieldFrame frequency = frameOf("dominant-frequency", map);
        const FieldFrame cycle = frameOf("cycle-length", map);
        for (Index node = 0; node < map.mesh.vertexCount(); ++node) {
            VERIFY_NEAR(frequency.values[node], rateAt(map.mesh.vertices[node]), 0.02);
            VERIFY_NEAR(cycle.values[node], 1000 / rateAt(map.mesh.vertices[node]), 3);
        }
    }

    void aSlowRhythmOfBriefBeatsIsNotMistakenForItsHarmonic() {
        const auto beats = [](const Vec3& /*at*/, double timeS) {
            return std::fmod(1.2 * timeS + 0.5, 1) < 0.08 ? 1.0 : 0.0;
        };
        VERIFY_NEAR(frameOf("dominant-frequency", mapOf(sheet(2, 2, 4), beats, 6)).values[0], 1.2,
                    0.03);
    }

    void aMousesRateIsNotCutOff() {
        const auto beats = [](const Vec3& /*at*/, double timeS) {
            return actionPotential(20 * timeS);
        };
        VERIFY_NEAR(frameOf("dominant-frequency", mapOf(sheet(2, 2, 4), beats, 3)).values[0], 20,
                    0.05);
    }

    void coarseFramesGiveTheRightSpeedOrNone() {
        for (const int side : {10, 30}) {
            SurfaceMap map = mapOf(sheet(side, side, 2), planeWave(3.1, 0.7), 4);
            map.values = map.values(Eigen::seq(0, Eigen::indexing::last,
                                               std::lround(map.timeline.rateHz / 50)),
                                    Eigen::indexing::all)
                             .eval();
            map.timeline.rateHz = 50;
            const NodeValues speeds = frameOf("conduction-velocity", map).values;
            QCOMPARE(((speeds - 0.7F).abs() > 0.14F).count(), 0);
            QVERIFY(side == 10 || speeds.isFinite().count() > speeds.size() / 3);
        }
    }

    void electrogramsGiveTheirRateToo() {
        SurfaceMap map{.name = "measured",
                       .mesh = sheet(3, 3, 4),
                       .timeline = {1000},
                       .signalType = SignalType::Unipolar};
        map.values =
            signalOf([](double timeS) { return unipolarDeflection(6 * timeS, 6); }, 4, 1000)
                .replicate(1, 9);
        VERIFY_NEAR(frameOf("dominant-frequency", map).values[4], 6, 0.05);
        VERIFY_NEAR(frameOf("cycle-length", map).values[4], 1000.0 / 6, 2);
    }

    void noiseIsLessOrganisedThanARhythm() {
        Random random(1);
        Frames waveforms(2000, 2);
        waveforms.col(0) =
            signalOf([](double timeS) { return actionPotential(5 * timeS); }, 20, 100);
        waveforms.col(1) = signalOf([&](double /*timeS*/) { return random.normal(); }, 20, 100);
        const SpectralMeasures measures = measureSpectra(waveforms, 100);
        QCOMPARE_GT(measures.organisation[0], 0.98F);
        // White noise has the share of its power that the bands have of the spectrum.
        const double spacingHz = measures.dominantHz[1];
        VERIFY_NEAR(measures.organisation[1], std::min(1.0, 2 * spacingHz / 3) / spacingHz, 0.1);
    }

    void aPlaneWaveArrivesInProportionToDistance() {
        const SurfaceMap map = mapOf(sheet(11, 11, 4), planeWave(2, 0.5), 2);
        const Field field = fieldOf("activation-time", {.maps = {map}});
        QVERIFY(!field.cyclic);
        for (const Index frame : {0, 15, 90}) { // Before, during and after a wave.
            const FieldFrame times = field.at(frame);
            for (Index node = 0; node < times.values.size(); ++node)
                VERIFY_NEAR(times.values[node],
                            map.mesh.vertices[node].dot(Vec3(0.8, 0.6, 0)) / 0.5, 1);
        }
    }

    void aRotorActivatesInProportionToAngle() {
        const SurfaceMap map = mapOf(sphere(3), rotorPair, 2);
        const Field field = fieldOf("activation-time", {.maps = {map}});
        QVERIFY(field.cyclic);
        VERIFY_NEAR(field.high, 200, 0.5);
        const NodeValues timesMs = field.at(100).values;
        const auto lagMs = [&](Index node) {
            return timesMs[node] -
                   100 / pi * std::atan2(map.mesh.vertices[node].y(), map.mesh.vertices[node].x());
        };
        for (Index node = 0; node < timesMs.size(); ++node)
            VERIFY_NEAR(std::remainder(lagMs(node) - lagMs(0), 200), 0, 3);
    }

    void aPlaneWaveHasItsSpeed_data() {
        QTest::addColumn<double>("speed");
        for (const double speed : {0.3, 0.7, 1.5})
            QTest::addRow("%.1f m/s", speed) << speed;
    }
    void aPlaneWaveHasItsSpeed() {
        QFETCH(double, speed);
        const NodeValues speeds =
            frameOf("conduction-velocity", mapOf(sheet(11, 11, 4), planeWave(4.3, speed), 3))
                .values;
        QVERIFY(speeds.allFinite());
        VERIFY_NEAR(median(speeds) / speed, 1, 0.03);
        QCOMPARE_LT((speeds / speed - 1).abs().maxCoeff(), 0.15F);
    }

    void aWaveOverASphereHasItsSpeedAlongTheWall() {
        const auto fromThePole = [](const Vec3& at, double timeS) {
            return actionPotential(3.1 * (timeS - 30 * std::acos(at.normalized().z()) / 600));
        };
        VERIFY_NEAR(median(frameOf("conduction-velocity", mapOf(sphere(4), fromThePole, 2)).values),
                    0.6, 0.02);
    }

    void whatActivatesAllAtOnceHasNoVelocity() {
        const FieldFrame speeds =
            frameOf("conduction-velocity", mapOf(sheet(5, 5, 4), planeWave(4, 1e6), 2));
        QVERIFY(speeds.values.isNaN().all());
    }

    void singularitiesAreDenseOnlyAtTheRotorsCores() {
        const SurfaceMap map = mapOf(sphere(4), rotorPair, 1);
        const NodeValues percent = frameOf("singularity-density", map).values;
        for (Index node = 0; node < percent.size(); ++node) {
            if (const double fromAxisMm = map.mesh.vertices[node].head<2>().norm(); fromAxisMm < 7)
                QCOMPARE(percent[node], 100.0F);
            else if (fromAxisMm > 13)
                QCOMPARE(percent[node], 0.0F);
        }
    }

    void voltageIsPeakToPeakAndOnlyNearElectrodes() {
        const FieldFrame voltage =
            fieldOf("bipolar-voltage", bipolarStudy({300, 2000}, "µV")).at(0);
        VERIFY_NEAR(voltage.values[0], 0.3, 1e-3);
        VERIFY_NEAR(voltage.values[23], 2, 1e-3);
        QVERIFY(!voltage.isShown(10));
    }

    void voltageFollowsAMovingElectrodeAndIgnoresExcludedSamples() {
        Study study = bipolarStudy({1}, "mV");
        Channel& channel = study.recordings[0].channels[0];
        channel.onWall.append(1.5, {40, 0, 0});
        channel.onWall.append(3, {60, 0, 0});
        channel.samples.segment(1500, 1500) *= 3;
        channel.exclusions = {{{3000, 4000}, Fault::Saturated}};
        const FieldFrame voltage = fieldOf("bipolar-voltage", study).at(0);
        VERIFY_NEAR(voltage.values[0], 1, 1e-3);
        VERIFY_NEAR(voltage.values[40], 3, 1e-3);
        QVERIFY(!voltage.isShown(60));
    }

    void aMappingSystemsVoltageHasTheScaleOfOurs() {
        const SurfaceMap exported{.mesh = sheet(2, 2, 4),
                                  .unit = "mV",
                                  .values = Frames{{0.03F, 0.2F, 1, 4}},
                                  .sourceType = SignalType::Bipolar};
        const Field field = fieldOf("exported-voltage", {.maps = {exported}});
        QCOMPARE(field.high, fieldOf("bipolar-voltage", bipolarStudy({1}, "mV")).high);
        QCOMPARE(layerNamed(field.layer).palette, Palette::Voltage);
        QCOMPARE(field.at(0).values[0], 0.03F);
    }

    void unipolarSignalsGiveNoBipolarVoltage() {
        Study study = bipolarStudy({1}, "mV");
        study.recordings[0].channels[0].type = SignalType::Unipolar;
        VERIFY_CONTAINS(errorOf([&] { fieldOf("bipolar-voltage", study); }),
                        "needs bipolar signals");
    }

    void anEstimateIsToldFromWhatWasMeasured() {
        const Study study = virtualPatientOf(mapOf(sphere(2), rotorPair, 2));
        QCOMPARE(fieldOf("coverage", study).at(0).values.head(2).matrix(), Eigen::Vector2f(50, 0));
        VERIFY_NEAR(fieldOf("interval-width", study).at(0).values[1], 0.5, 1e-6);
        VERIFY_NEAR(fieldOf("uncertainty", study).at(0).values[1], 0.2, 1e-6);
        VERIFY_NEAR(fieldOf("error", study).at(7).values[1], 0.125, 1e-4);
        const Field measured = fieldOf("measured", study);
        QCOMPARE(measured.origin, Origin::Synthetic);
        QVERIFY(measured.at(0).isShown(0) && !measured.at(0).isShown(1) &&
                !measured.at(150).isShown(0));
    }

    void aDelayIsAPhaseError() {
        Study study = virtualPatientOf(mapOf(sphere(2), rotorPair, 2));
        study.maps[1].values = study.maps[0].values;
        study.maps[1].timeline.startS = 0.05; // A quarter of a cycle.
        const Field error = fieldOf("phase-error", study);
        Mean mean; // Over a cycle, as an action potential's phase does not rise evenly.
        for (Index frame = 100; frame < 120; ++frame)
            mean.add(error.at(frame).values[5]);
        VERIFY_NEAR(mean.value(), pi / 2, 0.02);
        QVERIFY(!error.at(199).isShown(5)); // The truth has ended.
    }

    void nothingIsDerivedWhereTheMapIsNotSupported() {
        Study study = virtualPatientOf(mapOf(sheet(9, 9, 4), planeWave(4, 0.6), 3));
        study.maps[1].support.col(40).fill(0.2F);
        for (const char* layer :
             {"phase", "potential", "dominant-frequency", "cycle-length", "singularity-density",
              "activation-time", "conduction-velocity"}) {
            const FieldFrame frame = fieldOf(layer, study).at(200);
            QVERIFY2(!frame.isShown(40) && frame.isShown(41), layer);
        }
    }

    void aCircleInManyDimensionsIsFoundAndRecurs() {
        const Frames states = Frames::NullaryExpr(200, 6, [](Index frame, Index unit) {
            return static_cast<float>(3 + std::cos(pi * (static_cast<double>(frame) / 10 +
                                                         static_cast<double>(unit) / 3)));
        });
        const PrincipalPlane plane(states);
        VERIFY_NEAR(plane.shares.sum(), 1, 1e-4);
        QCOMPARE_LT((plane.points.rowwise().norm().array() - std::sqrt(3.0F)).abs().maxCoeff(),
                    1e-3F);
        const Recurrence recurrence(states, 100);
        QCOMPARE(recurrence.stride, 2);
        VERIFY_NEAR(recurrence.distances(3, 13), 0, 1e-4);
        VERIFY_NEAR(recurrence.distances(3, 8), std::sqrt(2),
                    1e-4); // The diameter over the root mean square chord.
    }
};

ATRIALAB_SUITE(LayersTest);

} // namespace atrialab

#include "layers_test.moc"
