#include "base/statistics.h"
#include "core/map_samples.h"
#include "denoise/butterworth.h"
#include "denoise/hum.h"
#include "denoise/scores.h"
#include "denoise/simulated_beats.h"
#include "denoise/truncation.h"
#include "signal/resample.h"
#include "signal/white_noise.h"
#include "support/suite.h"

namespace atrialab {

class MapSignalTest : public QObject {
    Q_OBJECT

    static Signal tone(double frequencyHz, double seconds, double rateHz) {
        return signalOf([&](double timeS) { return std::sin(2 * pi * frequencyHz * timeS); },
                        seconds, rateHz);
    }

private slots:
    void theButterworthFilterHasTheFifthOrderGainTwiceAndNoDelay() {
        for (const double frequencyHz : {10.0, 30.0, 40.0, 50.0, 80.0}) {
            const double ratio = std::tan(pi * frequencyHz / 1000) / std::tan(pi * 40 / 1000);
            const Signal wave = tone(frequencyHz, 2, 1000);
            const Signal error = butterworthBaseline(wave, 1000, 40) -
                                 wave / static_cast<float>(1 + std::pow(ratio, 10));
            QCOMPARE_LE(error.segment(500, 1000).cwiseAbs().maxCoeff(), 1e-4F);
        }
    }

    void resamplingKeepsSlowTonesAndGapsAndFoldsNothingBack() {
        for (const double rateHz : {250.0, 977.0, 2034.5, 8000.0}) {
            const Signal error =
                resampled(tone(30, 1, rateHz), rateHz, 1000, 1000) - tone(30, 1, 1000);
            QCOMPARE_LE(error.segment(50, 900).cwiseAbs().maxCoeff(), 0.02F);
        }
        QCOMPARE_LE(
            resampled(tone(950, 1, 4000), 4000, 1000).segment(50, 900).cwiseAbs().maxCoeff(),
            0.02F);
        Signal broken = tone(30, 1, 2000);
        broken.segment(400, 100).fill(notMeasured);
        QVERIFY(measuredSpans(resampled(broken, 2000, 1000)) ==
                (std::vector<Span>{{0, 200}, {250, 1000}}));
    }

    void theRunningMedianIsThatOfEachWindow() {
        Random random(1);
        const Signal values = (4 * whiteNoise(200, random)).array().round();
        const Signal medians = runningMedian(values, 10);
        for (Index centre = 10; centre < 190; ++centre)
            QCOMPARE(medians[centre],
                     static_cast<float>(median(partOf(values, centre - 10, centre + 11))));
    }

    void humIsFoundBesideAnUpstrokeAndNotInventedWithoutIt() {
        const Signal beat = formulaBeat(250);
        QCOMPARE_LE(humIn(beat).cwiseAbs().maxCoeff(), 0.002F);
        for (const double mainsHz : {50.0, 60.0}) {
            const Signal hum =
                0.2F * tone(mainsHz, 0.37, 1000) + 0.05F * tone(3 * mainsHz, 0.37, 1000);
            Signal window = beat + hum;
            window.tail(80).fill(notMeasured);
            QCOMPARE_LE((humIn(window) - hum).cwiseAbs().maxCoeff(), 0.01F);
        }
    }

    void eachNoiseHasThePowerThatTheProtocolImplies() {
        const auto meanPower = [](NoiseKind kind) {
            Random random(1);
            const Signal level = Signal::Ones(windowMs);
            Mean power;
            for (int draw = 0; draw < 2000; ++draw) {
                const NoiseSizes noise = drawNoise({kind}, random);
                const Signal added = withNoise(level, 1, noise, {level}, random) - level;
                power.add(added.squaredNorm() / windowMs);
            }
            return power.value();
        };
        const auto meanSquare = [](double low, double high) {
            return (low * low + low * high + high * high) / 3;
        };
        VERIFY_NEAR(meanPower(NoiseKind::White) / meanSquare(0.01, 0.12), 1, 0.08);
        VERIFY_NEAR(meanPower(NoiseKind::Mains) / (meanSquare(0, 0.2) / 2), 1, 0.08);
        VERIFY_NEAR(meanPower(NoiseKind::Wander) / (3 * meanSquare(0, 0.3) / 2), 1, 0.12);
        VERIFY_NEAR(meanPower(NoiseKind::Physiological) / (2 * meanSquare(-1, 1)), 1, 0.1);
        VERIFY_NEAR(meanPower(NoiseKind::Spike) / (meanSquare(0.3, 1) / windowMs), 1, 0.08);
        VERIFY_NEAR(meanPower(NoiseKind::Truncation), 0.15, 0.01);
    }

    void spikesStrikeHalfOfBeatsAndTruncationThreeInTen() {
        Random random(1);
        Mean spiked;
        Mean truncated;
        for (int draw = 0; draw < 4000; ++draw) {
            const NoiseSizes noise = drawNoise(allNoiseKinds(), random);
            spiked.add(noise.spike != 0 ? 1 : 0);
            truncated.add(noise.truncation != 0 ? 1 : 0);
        }
        VERIFY_NEAR(spiked.value(), 0.5, 0.03);
        VERIFY_NEAR(truncated.value(), 0.3, 0.03);
    }

    void scoresFollowTheirDefinitionsAndIgnoreAnOffset() {
        const Signal clean = tone(10, 1, 1000);
        const Signal estimate = (clean + 0.5F * tone(20, 1, 1000)).array() + 7;
        const BeatScore score = scoreBeat(clean, estimate);
        VERIFY_NEAR(score.pcc, 1 / std::sqrt(1.25), 1e-4);
        VERIFY_NEAR(score.mse, 1.0 / 32, 1e-5);
        VERIFY_NEAR(score.rmse(), std::sqrt(1.0 / 32), 1e-4);
        VERIFY_NEAR(score.psnrDb(), 10 * std::log10(32), 1e-2);
        VERIFY_NEAR(scoreBeat(formulaBeat(250), formulaBeat(262)).apd90ErrorMs, 12, 0.1);
    }

    void aTrapezoidIsMeasuredExactlyWhateverStimulusComesBeforeIt() {
        // From -3 to 7 within 4 ms, level for 100 ms, and then down within 150 ms.
        Signal beat = signalOf(
            [](double timeS) {
                const double ms = 1000 * timeS - 60;
                return -3 + 10 * std::clamp(std::min(0.5 + ms / 4, (250 - ms) / 150), 0.0, 1.0);
            },
            0.37, 1000);
        beat.segment(30, 2).fill(40);
        const std::vector<BeatMeasures> found = measureBeats(beat, findMapBeats(beat).upstrokes);
        QCOMPARE(found.size(), 1U);
        VERIFY_NEAR(found[0].upstrokeMs, 60, 0.1);
        VERIFY_NEAR(found[0].amplitude, 10, 1e-3);
        VERIFY_NEAR(found[0].upstrokePerS, 2500, 1);
        VERIFY_NEAR(found[0].apdMs(30), 145, 0.2);
        VERIFY_NEAR(found[0].apdMs(50), 175, 0.2);
        VERIFY_NEAR(found[0].apdMs(90), 235, 0.2);
        const Signal cut = beat.head(260);
        QVERIFY(std::isnan(measureBeats(cut, findMapBeats(cut).upstrokes).at(0).apdMs(90)));
    }

    void durationsAreMeasuredFromThePlateauAndNotFromASpike() {
        const Signal plain = formulaBeat(250);
        Signal spiked = plain;
        spiked.segment(51, 60).array() +=
            (-Eigen::ArrayXf::LinSpaced(60, 0, 59).square() / 200).exp();
        const std::vector<Upstroke> upstrokes = findMapBeats(plain).upstrokes;
        const BeatMeasures found = measureBeats(spiked, upstrokes).at(0);
        VERIFY_NEAR(found.amplitude, 1, 0.03);
        VERIFY_NEAR(found.apdMs(30), measureBeats(plain, upstrokes).at(0).apdMs(30), 3);
    }

    void everyBeatOfANoisyTrainIsFoundWhicheverWayItPoints() {
        for (const double cycleMs : {150.0, 330.0, 1500.0}) {
            for (const float polarity : {1.0F, -1.0F}) {
                const Signal train = formulaTrain(cycleMs, {std::min(300.0, 0.7 * cycleMs)}, 20);
                const FoundBeats found = findMapBeats(polarity * withUsualNoise(train, 1));
                QVERIFY(found.isMap());
                QCOMPARE(found.polarity, polarity);
                QCOMPARE(found.upstrokes.size(), 20U);
                for (int beat = 0; beat < 20; ++beat)
                    VERIFY_NEAR(found.upstrokes[beat].sample, 100 + beat * cycleMs, 3);
            }
        }
    }

    void otherSignalsAreNoMap() {
        Random random(1);
        const auto bump = [](double ms, double widthMs) {
            return std::exp(-0.5 * ms * ms / (widthMs * widthMs));
        };
        const auto ecg = [&](double timeS) {
            const double ms = std::fmod(1000 * timeS, 800);
            return bump(ms - 60, 10) - 0.2 * bump(ms - 85, 8) + 0.3 * bump(ms - 280, 35);
        };
        const auto electrogram = [](double timeS) { return unipolarDeflection(5 * timeS, 5); };
        for (const double seconds : {0.37, 6.0}) {
            const std::vector<Signal> others{whiteNoise(std::lround(1000 * seconds), random),
                                             tone(2, seconds, 1000),
                                             tone(7, seconds, 1000),
                                             tone(50, seconds, 1000),
                                             tone(3, seconds, 1000).cwiseSign(),
                                             signalOf(ecg, seconds, 1000),
                                             signalOf(electrogram, seconds, 1000)};
            for (std::size_t other = 0; other < others.size(); ++other)
                QVERIFY2(!findMapBeats(others[other]).isMap(),
                         fmt::format("{} of {} s", other, seconds).c_str());
        }
    }

    void truncationIsToldFromRestAndFromClipping() {
        Signal beat = withUsualNoise(formulaBeat(250), 1).cwiseMin(0.7F);
        QVERIFY(truncatedSpans(beat, 1000).empty());
        beat.tail(40).setZero();
        QVERIFY(truncatedSpans(beat, 1000) == (std::vector<Span>{{330, 370}}));
        const Signal rounded = (1000 * formulaTrain(800, {200}, 3)).array().round();
        QVERIFY(truncatedSpans(rounded, 1000).empty());
    }

    void simulatedBeatsSpanTheDurations() {
        Random random(1);
        std::vector<double> durationsMs;
        for (int site = 0; site < 300; ++site) {
            const Signal beat = SimulatedSite(random).record(leadInMs, random);
            QVERIFY(beat.allFinite());
            for (const BeatMeasures& measures : measureBeats(beat, findMapBeats(beat).upstrokes))
                durationsMs.push_back(measures.apdMs(90));
        }
        QCOMPARE_LE(quantile(durationsMs, 0.05), 140.0);
        QCOMPARE_GE(quantile(durationsMs, 0.95), 290.0);
        for (const double apd90Ms : {100.0, 400.0}) {
            const MapShape shape{.course = typicalBeat().course, .apd90Ms = apd90Ms};
            Signal beat = Signal::Zero(600);
            addBeat(beat, shape, 50);
            VERIFY_NEAR(beat[50 + std::lround(apd90Ms)], 0.1, 1e-3);
        }
    }
};

ATRIALAB_SUITE(MapSignalTest);

} // namespace atrialab

#include "map_signal_test.moc"
