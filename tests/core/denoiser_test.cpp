#include "base/statistics.h"
#include "core/map_samples.h"
#include "denoise/duration_trials.h"
#include "denoise/portable_model.h"
#include "denoise/scores.h"
#include "io/inspection.h"
#include "signal/resample.h"
#include "signal/white_noise.h"
#include "support/suite.h"

namespace atrialab {

/// The shipped weights.
class DenoiserTest : public QObject {
    Q_OBJECT

    struct Outcome {
        Signal signal;
        Findings findings;
    };

    Outcome denoised(const Signal& signal, double rateHz = mapRateHz, bool force = false) const {
        Recording recording = recordingAt(rateHz, {signal});
        Findings findings = denoise(recording, model_, force);
        return {recording.channels[0].samples, std::move(findings)};
    }

    static double apd90Of(const BeatMeasures& beat) { return beat.apdMs(90); }

    /// Of every `stride`th beat from `first` on.
    static double medianOf(const Findings& findings,
                           const std::function<double(const BeatMeasures&)>& measure,
                           std::size_t first = 0, std::size_t stride = 1) {
        std::vector<double> values;
        for (std::size_t beat = first; beat < findings.beats.size(); beat += stride)
            values.push_back(measure(findings.beats[beat].measures));
        return median(values);
    }

    WindowModel model_;

private slots:
    void initTestCase() { model_ = portableDenoiser(); }

    void realSingleBeatsReachPcc0975AndHalfTheFiltersError() {
        REQUIRE_REAL_DATA();
        std::vector<std::string> warnings;
        const auto patients = readPatientBeats((realData + "/map").toStdString(), {}, warnings);
        QCOMPARE(patients.at(0).beats.size() + patients.at(1).beats.size() +
                     patients.at(2).beats.size(),
                 277U);
        const FilterComparison noisy = compareOnBeats(patients, model_, {});
        QCOMPARE_GE(noisy.denoised.pcc, 0.975);
        QCOMPARE_LT(noisy.denoised.mse, 0.42 * noisy.filtered.mse);
        QCOMPARE_LT(noisy.denoised.apd90ErrorMs, 0.55 * noisy.filtered.apd90ErrorMs);
        QCOMPARE_GE(compareOnBeats(patients, model_, {.kinds = {}, .draws = 1}).denoised.pcc,
                    0.995);
    }

    void onRealChannelsIntervalsHold75To90PercentAndFlagNineInTenErrorsAndATenthOfCleanBeats() {
        REQUIRE_REAL_DATA();
        std::vector<std::string> warnings;
        const auto patients = readPatientBeats((realData + "/map").toStdString(), {}, warnings);
        const auto noise = [&](const char* file) {
            return readRecordedNoise((realData + "/noise/" + file).toStdString(), 360,
                                     NoisePart::Evaluation);
        };
        const DurationScore moved = scoreDurations(
            patients, model_,
            {.cycleMs = 600, .recorded = noise("EM.mat"), .recordedSize = 0.15, .draws = 5});
        QCOMPARE_GE(moved.coverage, 0.75);
        QCOMPARE_LE(moved.coverage, 0.9);
        QCOMPARE_GE(moved.flaggedShareOfWrong, 0.9);
        QCOMPARE_LE(scoreDurations(patients, model_, {.cycleMs = 600, .draws = 1}).flaggedShare,
                    0.1);

        const DurationScore usual =
            scoreDurations(patients, model_, {.cycleMs = 600, .protocolNoise = true});
        QCOMPARE_GE(usual.pcc, 0.98);
        QCOMPARE_LE(usual.mseOverFilter, 0.3);
        QCOMPARE_LE(usual.medianErrorMs, 5.0);
        QCOMPARE_LE(
            scoreDurations(patients, model_,
                           {.cycleMs = 310, .recorded = noise("BW.mat"), .recordedSize = 0.15})
                .wrongShare,
            0.03);
    }

    void aDipBeforeTheUpstrokeIsNoRestInAFastRhythmUnderWander() {
        Signal train = formulaTrain(310, {175}, 60);
        for (Index beat = 0; beat < 60; ++beat)
            train.segment(100 + 310 * beat - 17, 13).array() -= 0.3F;
        Random random(1);
        const Findings findings =
            denoised(train + 0.4F * randomSinusoid(train.size(), 0.4, random)).findings;
        QCOMPARE(findings.beats.size(), 60U);
        for (const MapBeat& beat : findings.beats)
            VERIFY_NEAR(beat.measures.apdMs(90), 175, 10);
    }

    void realElectrogramsAndLeadsAreLeftAsTheyAre() {
        REQUIRE_REAL_DATA();
        Recording recording =
            readAnything((realData + "/iafdb/iaf1_afw.hea").toStdString()).recordings.at(0);
        for (Channel& channel : recording.channels)
            channel.samples = channel.samples.head(10'000).eval();
        const Recording raw = recording;
        const Findings findings = denoise(recording, model_);
        QCOMPARE(std::ranges::count(findings.marks, Mark::Kind::NotMap, &Mark::kind),
                 std::ssize(raw.channels));
        for (std::size_t channel = 0; channel < raw.channels.size(); ++channel)
            QVERIFY(recording.channels[channel].samples == raw.channels[channel].samples);
    }

    void aCleanBeatOfAnyDurationIsLeftAlone() {
        for (const double apd90Ms : {100.0, 200.0, 300.0, 400.0}) {
            const Signal beat = formulaBeat(apd90Ms);
            const Outcome outcome = denoised(beat);
            QVERIFY(outcome.findings.marks.empty());
            QCOMPARE_GE(scoreBeat(beat, outcome.signal).pcc, 0.998);
        }
    }

    void aDurationSurvivesWithin5MsOr8WhereItsFootLeavesTheWindow() {
        for (const double apd90Ms : {110.0, 180.0, 250.0, 265.0, 290.0}) {
            std::vector<Signal> beats(30);
            for (std::size_t seed = 0; seed < beats.size(); ++seed)
                beats[seed] = withUsualNoise(formulaBeat(apd90Ms), seed);
            Recording recording = recordingOfBeats(beats);
            const double foundMs = medianOf(denoise(recording, model_), apd90Of);
            VERIFY_NEAR(foundMs, apd90Ms, apd90Ms < 290 ? 5 : 8);
        }
    }

    void alternansOfDurationSurvives() {
        for (const double cycleMs : {320.0, 600.0}) {
            const Findings findings =
                denoised(withUsualNoise(formulaTrain(cycleMs, {240, 220}, 60), 1)).findings;
            QCOMPARE(findings.beats.size(), 60U);
            VERIFY_NEAR(medianOf(findings, apd90Of, 0, 2) - medianOf(findings, apd90Of, 1, 2), 20,
                        3);
        }
    }

    void alternansOfAmplitudeSurvives() {
        Signal train = formulaTrain(400, {220}, 60);
        for (Index beat = 1; beat < 60; beat += 2)
            train.segment(50 + 400 * beat, 400) *= 0.8F;
        const Findings findings = denoised(withUsualNoise(train, 1)).findings;
        VERIFY_NEAR(medianOf(findings, &BeatMeasures::amplitude, 1, 2) /
                        medianOf(findings, &BeatMeasures::amplitude, 0, 2),
                    0.8, 0.03);
    }

    void anEarlyAfterdepolarisationSurvivesAndIsNoBeat() {
        const Signal healthy = formulaBeat(250);
        for (const double peakMs : {200.0, 250.0, 290.0}) {
            const Signal bump = signalOf(
                [&](double timeS) {
                    return 0.2 * std::exp(-0.5 * std::pow((1000 * timeS - peakMs) / 12, 2));
                },
                0.37, 1000);
            Mean kept;
            for (int seed = 0; seed < 20; ++seed) {
                const Outcome sick = denoised(withUsualNoise(healthy + bump, seed));
                QCOMPARE(sick.findings.beats.size(), 1U);
                kept.add((sick.signal - denoised(withUsualNoise(healthy, seed)).signal).dot(bump) /
                         bump.squaredNorm());
            }
            VERIFY_NEAR(kept.value(), 1, 0.15);
        }
    }

    void unitOffsetAndPolarityChangeNothing() {
        for (const Signal& clean : {formulaBeat(230), formulaTrain(500, {230}, 6)}) {
            const Signal noisy = withUsualNoise(clean, 1);
            const Outcome upright = denoised(noisy);
            const Outcome turned = denoised(300 - 5000 * noisy.array());
            const Signal back = (300 - turned.signal.array()) / 5000;
            QCOMPARE_LE((back - upright.signal).cwiseAbs().maxCoeff(), 0.003F);
            QVERIFY(turned.findings.beats.at(0).inverted && !upright.findings.beats.at(0).inverted);
            VERIFY_NEAR(turned.findings.beats[0].measures.amplitude /
                            upright.findings.beats[0].measures.amplitude,
                        5000, 20);
        }
    }

    void aStimulusTailIsNotTakenForRest() {
        Random random(1);
        Signal paced = formulaTrain(600, {250}, 5);
        paced += 0.01F * whiteNoise(paced.size(), random);
        for (Index stimulus = 60; stimulus < 3000; stimulus += 600) {
            paced.segment(stimulus, 2).fill(2);
            paced.segment(stimulus + 2, 60).array() -=
                0.3F * (-Eigen::ArrayXf::LinSpaced(60, 0, 59) / 12).exp();
        }
        const Findings findings = denoised(paced).findings;
        QCOMPARE(findings.beats.size(), 5U);
        for (const MapBeat& beat : findings.beats)
            VERIFY_NEAR(beat.measures.apdMs(90), 250, 8);
    }

    void aRecordingSystemsOtherChannelsPassThrough() {
        REQUIRE_REAL_DATA();
        for (const char* file : {"bard/bard-avnrt.txt", "cardiolab/prucka.txt"}) {
            const Recording before =
                readAnything(Path(realData.toStdString()) / file, {}).recordings.at(0);
            Recording after = before;
            denoise(after, model_);
            for (std::size_t channel = 0; channel < before.channels.size(); ++channel)
                QVERIFY2(after.channels[channel].samples == before.channels[channel].samples,
                         before.channels[channel].name.c_str());
        }
    }

    void anyRateAndCycleComesBackInItsOwnShape() {
        for (const double rateHz : {250.0, 977.0, 2034.5}) {
            for (const auto& [cycleMs, apd90Ms] :
                 {std::pair(160.0, 105.0), {450.0, 250.0}, {1400.0, 400.0}}) {
                const Signal clean = formulaTrain(cycleMs, {apd90Ms}, 12, rateHz);
                Random random(1);
                const Outcome outcome =
                    denoised(clean + 0.05F * whiteNoise(clean.size(), random), rateHz);
                QCOMPARE(outcome.signal.size(), clean.size());
                QCOMPARE_LE(rmsApartFromOffset(outcome.signal - clean), 0.035);
                QCOMPARE(outcome.findings.beats.size(), 12U);
                VERIFY_NEAR(outcome.findings.beats[7].timeS, 0.1 + 7 * cycleMs / 1000, 0.002);
                VERIFY_NEAR(medianOf(outcome.findings, apd90Of), apd90Ms, 0.04 * apd90Ms);
            }
        }
    }

    void aLongChannelLosesItsWanderAndHasNoSeams() {
        const Signal clean = formulaTrain(900, {280}, 110);
        const Outcome outcome = denoised(withUsualNoise(clean, 1));
        QCOMPARE(outcome.findings.beats.size(), 110U);
        const Signal error = outcome.signal - clean;
        QCOMPARE_LE(rmsApartFromOffset(error), 0.025);
        // Away from upstrokes, no step may be more than a fifth of the noise's own.
        for (Index sample = 1; sample < error.size(); ++sample)
            if (std::abs(sample % 900 - 100) > 60)
                QCOMPARE_LE(std::abs(error[sample] - error[sample - 1]),
                            0.2 * 3 * 0.06 * std::sqrt(2));
    }

    void truncatedSamplesAreFilledAndMarkedButBlanksStayBlank() {
        const Signal clean = formulaBeat(270);
        Signal cut = withUsualNoise(clean, 1).array() + 2;
        cut.tail(80).setZero();
        cut.segment(150, 5).fill(notMeasured);
        const Outcome outcome = denoised(cut);
        QVERIFY(outcome.findings.marks == (std::vector<Mark>{{0, {290, 370}, Mark::Kind::Filled}}));
        QVERIFY(measuredSpans(outcome.signal) == measuredSpans(cut));
        QCOMPARE_LE(rmsApartFromOffset(bridged(outcome.signal) - clean), 0.05);
        QCOMPARE_GE(outcome.findings.beats.at(0).filledMs, 20.0);
    }

    void aLongDropoutIsNotFilled() {
        Signal train = withUsualNoise(formulaTrain(500, {230}, 12), 1);
        train.segment(2480, 1000).setZero();
        const Outcome outcome = denoised(train);
        QVERIFY(outcome.findings.marks == (std::vector<Mark>{{0, {2480, 3480}, Mark::Kind::Flat}}));
        QVERIFY(outcome.signal.segment(2480, 1000).isZero(0));
        QCOMPARE(outcome.findings.beats.size(), 10U);
    }

    void whatIsNoMapIsMarkedAndChangedOnlyByForce() {
        Random random(1);
        const Signal noise = whiteNoise(windowMs, random);
        for (const bool force : {false, true}) {
            const Outcome outcome = denoised(noise, mapRateHz, force);
            QVERIFY(outcome.findings.marks ==
                    (std::vector<Mark>{{0, {0, 370}, Mark::Kind::NotMap}}));
            QCOMPARE(outcome.signal != noise, force);
        }
    }

    void anySignalGivesFiniteSamplesWhereItHadThem() {
        Random random(1);
        for (int round = 0; round < 60; ++round) {
            Signal signal = withUsualNoise(formulaTrain(random.uniform(120, 900), {110}, 3), round);
            signal = partOf(signal, random.below(300), random.below(signal.size())) *
                     static_cast<float>(random.logUniform(1e-9, 1e9));
            for (const float hole : {0.0F, notMeasured}) {
                const Index first = random.below(signal.size());
                signal.segment(first, random.below(signal.size() - first)).fill(hole);
            }
            const Outcome outcome = denoised(signal, random.logUniform(200, 5000), true);
            QVERIFY(measuredSpans(outcome.signal) == measuredSpans(signal));
        }
    }
};

ATRIALAB_SUITE(DenoiserTest);

} // namespace atrialab

#include "denoiser_test.moc"
