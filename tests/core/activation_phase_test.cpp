#include "base/random.h"
#include "cohort/timing.h"
#include "geometry/geodesics.h"
#include "mapping/activation/activation_map.h"
#include "mapping/activation/electrode_graph.h"
#include "mapping/layers/activation_times.h"
#include "support/electrograms.h"
#include "support/suite.h"

namespace atrialab {

class ActivationPhaseTest : public QObject {
    Q_OBJECT

    static constexpr Timeline frames{.rateHz = 100};

    static Eigen::VectorXcf phasorsOf(const ActivationTrain& train, Index count) {
        return Eigen::VectorXcf::NullaryExpr(count, [&](Index frame) {
            return activationPhaseAt(train, frames.timeS(frame)).phasor;
        });
    }

    /// From fibrillation at 11 Hz to pauses of a second.
    static ActivationTrain unevenTrain(Random& random) {
        ActivationTrain train{0.3};
        while (train.back() < 8)
            train.push_back(train.back() + random.logUniform(0.09, 1));
        return train;
    }

private slots:
    void phaseTurnsEvenlyBetweenActivationsAndRestsInAPause() {
        const ActivationTrain train{0, 0.2, 1.2};
        VERIFY_NEAR(std::arg(activationPhaseAt(train, 0.05).phasor), pi / 2, 1e-5);
        VERIFY_NEAR(std::arg(activationPhaseAt(train, 0.2 + longestTurnS / 4).phasor), pi / 2,
                    1e-5);
        QVERIFY(activationPhaseAt(train, 0.7).resting);
        VERIFY_NEAR(activationPhaseAt(train, 0.7).phasor.real(), -1, 1e-6);
        QVERIFY(activationPhaseAt({}, 0.7).phasor == Phasor());
    }

    void activationsComeBackFromTheirPhaseAtAnyRate() {
        Random random(1);
        const ActivationTrain train = unevenTrain(random);
        const ActivationTrain found = activationsOf(phasorsOf(train, 1000), frames);
        QCOMPARE(found.size(), train.size());
        // Within a frame, the rate may change by a factor of 2.8.
        for (std::size_t wave = 0; wave < train.size(); ++wave)
            VERIFY_NEAR(found[wave], train[wave], 0.0026);
    }

    void aDrawnWaveformRisesAtEachActivationInsideItsInterval() {
        const ActivationTrain train{0.303, 0.471, 0.639, 0.807, 0.975, 1.143, 1.311, 1.479};
        WallEstimate estimate(180, 2);
        estimate.phasors.col(0) = phasorsOf(train, 180);
        estimate.errorMs.col(0).fill(4);
        SurfaceMap map{.timeline = frames};
        drawActivations(map, estimate);
        const auto risesOf = [](const Frames& level) {
            return ActivationTimes(level, frames).timesS[0];
        };
        QCOMPARE(risesOf(map.values).size(), train.size());
        for (std::size_t wave = 1; wave + 1 < train.size(); ++wave) {
            VERIFY_NEAR(risesOf(map.values)[wave], train[wave], 5e-4);
            VERIFY_NEAR(risesOf(map.lower).at(wave) - train[wave],
                        train[wave] - risesOf(map.upper).at(wave), 1e-3);
            QCOMPARE_GT(risesOf(map.lower).at(wave), train[wave] + 0.004);
        }
        VERIFY_NEAR(shownErrorMs(map), 4, 1e-3);
        QVERIFY(map.support.col(1).isZero() && map.phase.col(1).array().isNaN().all());
        QVERIFY((map.lower.col(1).array() <= 0 && map.upper.col(1).array() >= 1).all());
    }

    void timingErrorForgivesOneLagAndCountsAMissAsFortyMilliseconds() {
        const auto all = [](Index /*place*/, double /*timeS*/) { return true; };
        const std::vector<ActivationTrain> truth{{1, 2, 3, 4}, {1, 2, 3, 4}};
        VERIFY_NEAR(timingErrorMs({{1.02, 2.02, 3.02, 4.02}, {1.02, 2.02, 3.02, 4.02}}, truth, all),
                    0, 1e-6);
        VERIFY_NEAR(
            timingErrorMs({{1.003, 2.003, 3.003, 4.003}, {0.997, 1.997, 2.997, 3.997}}, truth, all),
            3, 1e-6);
        VERIFY_NEAR(timingErrorMs({{1, 2, 3}, {1, 2, 3, 4}}, truth, all), 40.0 / 15, 1e-6);
    }

    void electrodesOnAPlaneWaveFindItsGradient() {
        constexpr double radiansPerMm = 2 * pi / 80;
        const Mesh wall = sheet(9, 9, 5);
        const std::vector<WallPoint> nodes = wallPointsOf(wall, unfold(wall));
        std::vector<PhaseTrace> traces;
        for (const Vec3& vertex : wall.vertices) {
            const Eigen::VectorXcf phasors = Eigen::VectorXcf::Constant(
                40, std::polar(1.0F, static_cast<float>(-radiansPerMm * vertex.y())));
            traces.push_back(
                {std::ssize(traces), false, {0, 40}, phasors, phasors, Signal::Ones(40)});
        }
        std::vector<Dwell> dwells;
        dwells.reserve(traces.size());
        for (const PhaseTrace& trace : traces)
            dwells.push_back({&trace, trace.frames, nodes[trace.channel]});
        const ElectrodeGraph::State middle =
            ElectrodeGraph(dwells, {0, 10}).members()[40].states[5];
        VERIFY_NEAR(middle.waveVector.normalized().y(), -1, 0.02);
        VERIFY_NEAR(middle.waveVector.norm(), radiansPerMm, 0.25 * radiansPerMm);
        VERIFY_NEAR(std::arg(middle.agreement), 0, 0.03);
    }
};

ATRIALAB_SUITE(ActivationPhaseTest);

} // namespace atrialab

#include "activation_phase_test.moc"
