#include "base/random.h"
#include "mapping/conditioning/activation_waveforms.h"
#include "mapping/conditioning/artefacts.h"
#include "mapping/conditioning/wall_fit.h"
#include "signal/deflections.h"
#include "simulate/patient.h"
#include "support/electrograms.h"
#include "support/suite.h"

namespace atrialab {

class DirtySignalsTest : public QObject {
    Q_OBJECT

    static Recording spiral() { return electrogramStudy(spiralTurns, 4).recordings[0]; }

    static Index blankedIn(const Channel& channel) {
        return channel.usableSamples().array().isNaN().count();
    }

private slots:
    void nothingIsBlankedInCleanSignals() {
        for (const Rhythm rhythm : {Rhythm::Sinus, Rhythm::AfRotors}) {
            for (const SignalType type : {SignalType::Unipolar, SignalType::Bipolar}) {
                // A small catheter sees a fast wave at all its electrodes almost at once.
                Recording recording = simulatePatient({.rhythm = rhythm,
                                                       .seconds = 3,
                                                       .catheter = Catheter::Grid,
                                                       .signalType = type,
                                                       .edgeMm = 1.5,
                                                       .truthNodes = 100})
                                          .recordings[0];
                QVERIFY(blankArtefacts(recording).empty());
            }
        }
    }

    void stimuliAreBlankedAndLittleElse() {
        Recording recording = spiral();
        Random random(1);
        for (Channel& channel : recording.channels)
            for (Index first = 300; first < 4000; first += 600)
                channel.samples.segment(first, 2).array() +=
                    static_cast<float>(random.uniform(6, 20));
        VERIFY_CONTAINS(blankArtefacts(recording).at(0).c_str(), "7 spikes");
        QCOMPARE_LT(recording.channels[0].usableSamples().maxCoeff<Eigen::PropagateNumbers>(),
                    1.0F);
        QCOMPARE_LE(blankedIn(recording.channels[0]), 7 * 12);
    }

    void aShockIsBlankedUntilTheAmplifiersRecover() {
        Recording recording = spiral();
        for (Channel& channel : recording.channels)
            channel.samples.tail(2000).array() +=
                40 * (-Eigen::ArrayXf::LinSpaced(2000, 0, 40)).exp();
        blankArtefacts(recording);
        QCOMPARE_LT(recording.channels[0].usableSamples().maxCoeff<Eigen::PropagateNumbers>(),
                    2.0F);
        QCOMPARE_LT(blankedIn(recording.channels[0]), 300);
    }

    void ablationNoiseIsBlankedOnlyWhereItIs() {
        Recording recording = spiral();
        Random random(1);
        for (float& sample : recording.channels[3].samples.segment(1500, 1000))
            sample += static_cast<float>(0.5 * random.normal());
        VERIFY_CONTAINS(blankArtefacts(recording).at(0).c_str(), "in 1 of 66 channels");
        QVERIFY(recording.channels[3].usableSamples().segment(1500, 1000).array().isNaN().all());
        QCOMPARE_LE(blankedIn(recording.channels[3]), 1200);
    }

    void aStretchOfAnotherRateIsFound() {
        QVERIFY(extractWaveforms(spiral()).otherRhythm.empty());
        const auto ending = [](const Vec3& at, double timeS) {
            return timeS < 4 ? spiralTurns(at, timeS) : 30 + beatTurns(at, timeS);
        };
        const ActivationWaveforms waveforms =
            extractWaveforms(electrogramStudy(ending, 20).recordings[0]);
        QCOMPARE(waveforms.otherRhythm.size(), 1U);
        const Span other = waveforms.otherRhythm[0];
        // Either rhythm may be taken for the usual one.
        QVERIFY(waveforms.cycleHz < 2 ? other.first == 0 && other.end >= 400 && other.end <= 700
                                      : other.first <= 400 && other.end == 2000);
    }

    void reversedAxesAreToldFromAFit() {
        Study study = simulatePatient(
            {.rhythm = Rhythm::Sinus, .seconds = 0.1, .edgeMm = 1.5, .truthNodes = 100});
        QCOMPARE(judgeWallFit(study.recordings[0], study.meshes[0]).warning, "");
        for (Channel& channel : study.recordings[0].channels)
            if (!channel.electrode.empty())
                channel.electrode =
                    ElectrodePath(channel.electrode.positions()[0].cwiseProduct(Vec3(-1, -1, 1)));
        const WallFit fit = judgeWallFit(study.recordings[0], study.meshes[0]);
        QVERIFY(fit.mirrored);
        VERIFY_CONTAINS(fit.warning.c_str(), "x and y reversed");
    }

    void aDeflectionIsMarkedAtItsSteepestFall() {
        const Recording recording = spiral();
        const Channel& channel = recording.channels[0];
        const std::vector<double> timesS =
            deflectionTimesS(channel.samples, recording.timeline, channel.type);
        VERIFY_NEAR(timesS.size(), 4 * 5.5, 1);
        for (const double timeS : timesS)
            VERIFY_NEAR(std::remainder(spiralTurns(channel.electrode.positions()[0], timeS), 1), 0,
                        5.5 * 0.002);
    }
};

ATRIALAB_SUITE(DirtySignalsTest);

} // namespace atrialab

#include "dirty_signals_test.moc"
