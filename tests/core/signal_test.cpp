#include "base/random.h"
#include "signal/cycle.h"
#include "signal/far_field.h"
#include "signal/filters.h"
#include "signal/quality.h"
#include "signal/recomposition.h"
#include "support/samples.h"
#include "support/suite.h"

namespace atrialab {

class SignalTest : public QObject {
    Q_OBJECT

    static Signal cosine(double hz, double rateHz, double phase = 0) {
        return signalOf([=](double timeS) { return std::cos(2 * pi * hz * timeS + phase); }, 4,
                        rateHz);
    }

    static Signal deflections(double hz) {
        return signalOf([=](double timeS) { return unipolarDeflection(hz * timeS, hz); }, 4, 1000);
    }

    static Recording noisyRecording(SignalType type, const Signal& shape) {
        Random random(1);
        Recording recording{.timeline = {1000}};
        for (int channel = 0; channel < 5; ++channel)
            recording.channels.push_back({"", "mV", type, shape.unaryExpr([&](float value) {
                                              return value +
                                                     0.002F * static_cast<float>(random.normal());
                                          })});
        return recording;
    }

private slots:
    void lowPassHalvesItsCutOffWithoutDelay() {
        const Signal wave = cosine(40, 1000);
        QCOMPARE_LT((lowPass(wave, 1000, 40) - wave / 2).segment(500, 3000).cwiseAbs().maxCoeff(),
                    1e-3F);
    }

    void mainsGoesAndTheRhythmStays() {
        const Signal rhythm = cosine(6, 1000);
        for (const double mainsHz : {50, 60})
            QCOMPARE_LT((removeMains(rhythm + cosine(mainsHz, 1000, 1), 1000) - rhythm)
                            .cwiseAbs()
                            .maxCoeff(),
                        0.05F);
    }

    void theCycleOfSharpActivationsIsNotAHarmonic() {
        for (const double hz : {1.1, 3.7, 6.3, 9.5}) {
            const Signal pulses = signalOf(
                [=](double timeS) { return std::pow(std::cos(pi * hz * timeS), 30); }, 8, 200);
            VERIFY_NEAR(dominantCycleHz({pulses}, 200).value_or(0), hz, 0.02 * hz);
        }
        QVERIFY(!dominantCycleHz({Signal::Constant(500, 3)}, 100));
    }

    void phaseIsRightUpToTheEnds() {
        const Signal wave = 80 + 3 * cosine(5.3, 100, 0.7).array();
        const Eigen::VectorXcf analytic = analyticSignal(wave, 0.053);
        const Eigen::VectorXcf fitted = PhasorFit(0.053)(wave);
        for (Index sample = 0; sample < wave.size(); ++sample) {
            const std::complex<float> expected(
                std::polar(3.0, 2 * pi * 0.053 * static_cast<double>(sample) + 0.7));
            QCOMPARE_LT(std::abs(analytic[sample] - expected), 0.2F);
            QCOMPARE_LT(std::abs(fitted[sample] - expected), 0.05F);
        }
    }

    void recompositionRisesThroughZeroAtEachActivation() {
        for (const SignalType type : {SignalType::Unipolar, SignalType::Bipolar}) {
            const Signal waveform =
                recompose(deflectionStrength(7 * deflections(5), 1000, type), 0.005);
            QCOMPARE_LT(
                (waveform - cosine(5, 1000, -pi / 2)).segment(400, 3200).cwiseAbs().maxCoeff(),
                0.05F);
        }
    }

    void theFarFieldGoesAndLockedActivationsStay() {
        // Flutter with 4:1 block: every ventricular beat falls on an atrial activation.
        const Signal atrial = deflections(5);
        const Signal lead = signalOf(
            [](double timeS) {
                return std::exp(-std::pow((std::fmod(timeS, 0.8) - 0.4) / 0.02, 2));
            },
            4, 1000);
        const std::vector<Index> beats = findQrsComplexes(lead, 1000);
        QCOMPARE(beats, (std::vector<Index>{400, 1200, 2000, 2800, 3600}));
        QCOMPARE_LT(
            (removeFarField(atrial - 3 * lead, {lead}, beats, 1000) - atrial).cwiseAbs().maxCoeff(),
            0.02F);
    }

    void flatAndSaturatedStretchesAreFound() {
        Recording recording = noisyRecording(SignalType::Unipolar, deflections(5));
        recording.channels[1].samples.setConstant(0.1F);
        recording.channels[2].samples.segment(1000, 100).fill(5);
        recording.channels[3].samples.segment(2000, 500).fill(0);
        using Faults = std::vector<Exclusion>;
        QVERIFY(
            (findSignalFaults(recording) == std::vector<Faults>{{},
                                                                {{{0, 4000}, Fault::Flat}},
                                                                {{{950, 1150}, Fault::Saturated}},
                                                                {{{2000, 2500}, Fault::Flat}},
                                                                {}}));
    }

    void restAndPlateauAreNoFaults() {
        const Signal square =
            signalOf([](double timeS) { return std::fmod(timeS, 1) < 0.3 ? 20 : -80; }, 4, 1000);
        const Recording recording{
            .timeline = {1000},
            .channels = std::vector<Channel>(3, {"", "mV", SignalType::Potential, square})};
        QVERIFY(std::ranges::all_of(findSignalFaults(recording),
                                    [](const auto& faults) { return faults.empty(); }));
    }

    void signalTypesAreToldApart() {
        const Signal potential =
            signalOf([](double timeS) { return actionPotential(5 * timeS); }, 4, 1000);
        const Signal unipolar = deflections(5);
        const Signal bipolar = unipolar.head(3997) - unipolar.tail(3997);
        for (const auto& [type, shape] : {std::pair{SignalType::Potential, potential},
                                          {SignalType::Unipolar, unipolar},
                                          {SignalType::Bipolar, bipolar}})
            QCOMPARE(guessSignalType(noisyRecording(SignalType::Potential, shape)), type);
    }
};

ATRIALAB_SUITE(SignalTest);

} // namespace atrialab

#include "signal_test.moc"
