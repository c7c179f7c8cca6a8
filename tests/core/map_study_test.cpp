#include "base/statistics.h"
#include "core/map_samples.h"
#include "denoise/analysis/summary.h"
#include "denoise/corrections.h"
#include "denoise/finding_tables.h"
#include "denoise/portable_model.h"
#include "simulate/time_step.h"
#include "support/suite.h"

#include <numeric>

namespace atrialab {

/// What a MAP study reports, from cells whose answers are known.
class MapStudyTest : public QObject {
    Q_OBJECT

    /// A cell's restitution. Its slope is 1 at a diastolic interval of 60 ln 2, where the cycle is
    /// 261.6 ms.
    static double lawApdMs(double diastolicMs) { return 280 - 120 * std::exp(-diastolicMs / 60); }
    static double lawSlope(double diastolicMs) { return 2 * std::exp(-diastolicMs / 60); }

    /// Each cycle comes before its beat; the first follows a long rest.
    static std::vector<double> lawDurationsMs(const std::vector<double>& cyclesMs) {
        std::vector<double> durationsMs(cyclesMs.size(), 280);
        for (std::size_t beat = 1; beat < cyclesMs.size(); ++beat)
            durationsMs[beat] = lawApdMs(cyclesMs[beat] - durationsMs[beat - 1]);
        return durationsMs;
    }

    static Signal trainOf(const std::vector<double>& cyclesMs,
                          const std::vector<double>& durationsMs) {
        Signal signal =
            Signal::Zero(std::lround(std::reduce(cyclesMs.begin(), cyclesMs.end())) + 600);
        Index upstroke = 0;
        for (std::size_t beat = 0; beat < cyclesMs.size(); ++beat) {
            upstroke += std::lround(cyclesMs[beat]);
            for (Index ms = -20; ms < 550; ++ms)
                signal[upstroke + ms] +=
                    static_cast<float>(formulaMap(static_cast<double>(ms), durationsMs[beat]));
        }
        return signal;
    }

    static std::vector<double> s1s2CyclesMs(double s1Ms, const std::vector<double>& s2Ms) {
        std::vector<double> cyclesMs;
        for (const double prematureMs : s2Ms)
            cyclesMs.insert(cyclesMs.end(), {1000, s1Ms, s1Ms, s1Ms, s1Ms, s1Ms, prematureMs});
        return cyclesMs;
    }

    static std::vector<double> dynamicCyclesMs(const std::vector<double>& stepsMs, int beatsEach) {
        std::vector<double> cyclesMs;
        for (const double cycleMs : stepsMs)
            cyclesMs.insert(cyclesMs.end(), beatsEach, cycleMs);
        return cyclesMs;
    }

    /// As if measured without error.
    static BeatSeries exactSeries(const std::vector<double>& cyclesMs,
                                  const std::vector<double>& durationsMs) {
        BeatSeries series(cyclesMs.size());
        for (std::size_t beat = 1; beat < series.size(); ++beat)
            series[beat] = {series[beat - 1].timeS + cyclesMs[beat] / 1000, cyclesMs[beat],
                            cyclesMs[beat] - durationsMs[beat - 1], durationsMs[beat]};
        series[0].apd90Ms = durationsMs[0];
        return series;
    }

    std::vector<MapBeat> beatsUnderNoise(const Signal& clean, const ApdLevels& levels = {}) const {
        Random random(1);
        Recording recording = recordingOfBeats({withNoise(
            clean, 1, {.white = 0.02, .mains = 0.05, .wander = {0.05, 0.05, 0.05}}, {}, random)});
        return denoise(recording, model_, false, {}, levels).beats;
    }

    WindowModel model_;

private slots:
    void initTestCase() { model_ = portableDenoiser(); }

    void eachBeatHasItsCycleItsDiastoleAndAnyLevel() {
        const std::vector<MapBeat> beats =
            beatsUnderNoise(formulaTrain(500, {240, 210}, 20), {20, 75});
        const auto exactMs = [](double apd90Ms, double percent) {
            return apd90Ms - apd90Ms / 14 * std::log(9 * (100 - percent) / percent);
        };
        QCOMPARE(beats.size(), 20U);
        QVERIFY(std::isnan(beats[0].cycleMs) && std::isnan(diastolicIntervalMs(beats, 0)));
        VERIFY_NEAR(beats[10].cycleMs, 500, 1);
        VERIFY_NEAR(diastolicIntervalMs(beats, 10), 290, 4);
        VERIFY_NEAR(diastolicIntervalMs(beats, 11), 260, 4);
        for (const int percent : {20, 30, 50, 75, 90})
            VERIFY_NEAR(beats[10].measures.apdMs(percent), exactMs(240, percent), 4);
        VERIFY_NEAR(beats[10].measures.triangulationMs(), 240 - exactMs(240, 30), 4);
    }

    void aCycleIsNotCountedAcrossAGapThatCouldHideABeat() {
        Signal train = formulaTrain(500, {230}, 12);
        train.segment(2480, 1000).fill(notMeasured);
        const std::vector<MapBeat> beats = beatsUnderNoise(train);
        QVERIFY(std::isnan(beats.at(5).cycleMs));
        VERIFY_NEAR(beats.at(6).cycleMs, 500, 1);
    }

    void afterdepolarisationsAreFoundInTheirBeatsAndLendNothingToOthers() {
        Signal train = formulaTrain(800, {250}, 30);
        const auto addRise = [&](Index beat, Index peakMs, float height) {
            train.segment(100 + 800 * beat + peakMs - 60, 121).array() +=
                height * (-0.5F * (Eigen::ArrayXf::LinSpaced(121, -60, 60) / 13).square()).exp();
        };
        addRise(10, 245, 0.45F);
        addRise(17, 450, 0.15F);
        const std::vector<MapBeat> beats = beatsUnderNoise(train);
        QCOMPARE(beats.size(), 30U);
        for (std::size_t beat = 0; beat < beats.size(); ++beat) {
            QCOMPARE(beats[beat].countOfAfterdepolarisations(false), beat == 10 ? 1 : 0);
            QCOMPARE(beats[beat].countOfAfterdepolarisations(true), beat == 17 ? 1 : 0);
        }
        const Afterdepolarisation& delayed = beats[17].measures.afterdepolarisations.at(0);
        VERIFY_NEAR(delayed.peakMs - beats[17].measures.upstrokeMs, 450, 8);
        VERIFY_NEAR(delayed.height, 0.15, 0.04);
        VERIFY_NEAR(beats[12].measures.apdMs(90), 250, 4);
    }

    void theFitRecoversAnExactLawUnderEitherProtocol() {
        for (const auto& [cyclesMs, protocol] :
             {std::pair(s1s2CyclesMs(600, {500, 420, 370, 340, 320, 305}), PacingProtocol::S1S2),
              {dynamicCyclesMs({600, 450, 380, 330, 300, 280}, 12), PacingProtocol::Dynamic}}) {
            const Restitution curve =
                restitutionOf(exactSeries(cyclesMs, lawDurationsMs(cyclesMs)));
            QCOMPARE(curve.protocol, protocol);
            QCOMPARE(curve.beats.size(), protocol == PacingProtocol::S1S2 ? 6U : 24U);
            const RestitutionFit fit = curve.fit.value_or(RestitutionFit());
            VERIFY_NEAR(fit.tauMs, 60, 0.5);
            VERIFY_NEAR(fit.plateauMs, 280, 0.2);
            VERIFY_NEAR(fit.steepestSlope(), lawSlope(fit.shortestDiastoleMs), 0.01);
        }
    }

    void aNoisyRecordingOfEitherProtocolGivesTheLawsSlope() {
        for (const auto& cyclesMs :
             {s1s2CyclesMs(600, {540, 480, 440, 410, 385, 365, 350, 340, 330}),
              dynamicCyclesMs({600, 450, 380, 340, 315, 300}, 14)}) {
            const BeatSeries exact = exactSeries(cyclesMs, lawDurationsMs(cyclesMs));
            const Restitution curve = restitutionOf(
                seriesOf(beatsUnderNoise(trainOf(cyclesMs, lawDurationsMs(cyclesMs)))));
            QCOMPARE(curve.protocol, restitutionOf(exact).protocol);
            VERIFY_NEAR(curve.fit.value_or(RestitutionFit()).steepestSlope(),
                        lawSlope(exact.back().diastolicMs), 0.2);
        }
    }

    void theSlopesIntervalHoldsTheTruthNineTimesInTen() {
        const std::vector<double> cyclesMs = dynamicCyclesMs({600, 450, 380, 330, 300, 280}, 12);
        Random random(1);
        Mean held;
        for (int trial = 0; trial < 100; ++trial) {
            BeatSeries series = exactSeries(cyclesMs, lawDurationsMs(cyclesMs));
            for (SeriesBeat& beat : series)
                beat.apd90Ms += 2 * random.normal();
            const Restitution curve = restitutionOf(series);
            const double slope = lawSlope(curve.fit.value_or(RestitutionFit()).shortestDiastoleMs);
            held.add(curve.lowestSlope <= slope && slope <= curve.highestSlope ? 1 : 0);
        }
        QCOMPARE_GE(held.value(), 0.88);
    }

    void aMitchellSchaefferCellsCurveIsThatOfItsOwnPotential() {
        const Cell cell = MitchellSchaeffer();
        CellStates states(cell, 1);
        const Coupling none{.consecutive = {{0, 0}}, .scattered = {{0, 0}}};
        std::vector<float> potential(200, 0);
        std::vector<double> durationsMs;
        std::vector<double> cyclesMs = s1s2CyclesMs(700, {620, 560, 510, 470, 440, 415, 395});
        for (std::size_t beat = 0; beat < cyclesMs.size(); ++beat) {
            states.potential[0] += 0.4F;
            Signal trace(std::lround(cyclesMs[(beat + 1) % cyclesMs.size()]));
            for (float& value : trace) {
                takeSteps(cell, none, states, 0.05F, 20);
                value = states.potential[0];
            }
            durationsMs.push_back(
                static_cast<double>((trace.array() > 0.1F * trace.maxCoeff()).count()));
            potential.insert(potential.end(), trace.begin(), trace.end());
        }
        const RestitutionFit exact =
            restitutionOf(exactSeries(cyclesMs, durationsMs)).fit.value_or(RestitutionFit());
        const Restitution found = restitutionOf(
            seriesOf(beatsUnderNoise(Eigen::Map<Signal>(potential.data(), std::ssize(potential)))));
        QCOMPARE(found.protocol, PacingProtocol::S1S2);
        const RestitutionFit fit = found.fit.value_or(RestitutionFit());
        QCOMPARE_GT(exact.steepestSlope(), 0.3);
        VERIFY_NEAR(fit.steepestSlope(), exact.steepestSlope(), 0.15);
        VERIFY_NEAR(fit.apdMsAt(200), exact.apdMsAt(200), 4);
    }

    void oneRateGivesNoCurveHoweverTheDurationsVary() {
        QVERIFY(!restitutionOf(seriesOf(beatsUnderNoise(formulaTrain(400, {250, 200}, 30)))).fit);
    }

    void alternansHasItsSizeAndItsOnset() {
        std::vector<double> durationsMs(80, 230);
        for (int beat = 40; beat < 80; ++beat)
            durationsMs[beat] += beat % 2 == 0 ? 4 : -4;
        const SeriesAnalysis analysis =
            analyseSeries(beatsUnderNoise(trainOf(std::vector(80, 400.0), durationsMs)));
        const Alternans found = analysis.durationAlternans.value_or(Alternans());
        VERIFY_NEAR(found.size, 8, 1);
        QCOMPARE_LT(found.pValue, 1e-6);
        VERIFY_NEAR(found.onset.value_or(0), 40, 2);
        QVERIFY(analysis.amplitudeAlternans && !analysis.amplitudeAlternans->onset);
    }

    void theChanceOfAlternansIsStudents() {
        const BeatSeries series =
            exactSeries(std::vector(8, 400.0), {203, 198, 204, 201, 202, 197, 205, 200});
        const Alternans found = alternansOf(series, &SeriesBeat::apd90Ms, 2).value_or(Alternans());
        // From NumPy's least squares and SciPy's t distribution.
        VERIFY_NEAR(found.size, 4.65, 1e-6);
        VERIFY_NEAR(found.pValue, 0.0123526, 1e-6);
    }

    void chanceAndBigeminyAreNotCalledAlternans() {
        Random random(1);
        Mean called;
        for (int trial = 0; trial < 400; ++trial) {
            std::vector<double> durationsMs(100);
            std::ranges::generate(durationsMs, [&] { return 230 + 5 * random.normal(); });
            called.add(alternansOf(exactSeries(std::vector(100, 400.0), durationsMs),
                                   &SeriesBeat::apd90Ms, 2)
                               .value_or(Alternans())
                               .onset
                           ? 1
                           : 0);
        }
        QCOMPARE_LE(called.value(), 0.06);
        std::vector<double> cyclesMs(40, 700);
        for (std::size_t beat = 0; beat < 40; beat += 2)
            cyclesMs[beat] = 350;
        QVERIFY(
            !alternansOf(exactSeries(cyclesMs, lawDurationsMs(cyclesMs)), &SeriesBeat::apd90Ms, 2));
    }

    void variabilityIsNotFlattenedByTheNeighbours() {
        Random random(2);
        std::vector<double> durationsMs(31);
        std::ranges::generate(durationsMs, [&] { return 250 + 6 * random.normal(); });
        double sumMs = 0;
        for (std::size_t beat = 2; beat < 31; ++beat)
            sumMs += std::abs(durationsMs[beat] - durationsMs[beat - 1]);
        const Variability found =
            analyseSeries(beatsUnderNoise(trainOf(std::vector(31, 600.0), durationsMs)))
                .variability.value_or(Variability());
        QCOMPARE(found.pairs, 29);
        VERIFY_NEAR(found.shortTermMs, sumMs / 29 / std::sqrt(2), 0.6);
    }

    void correctionsAreKeptAndMeetOnlyTheirOwnSamples() {
        const Scratch scratch;
        const Path path = scratch.path("a.corrections.csv");
        const Findings measured{beatsUnderNoise(formulaTrain(500, {230}, 8))};
        storeCorrection(path, {"r1", 0, 0.6, BeatEdit::Rejected});
        storeCorrection(path, {"r1", 0, 1.1, BeatEdit::Rejected});
        storeCorrection(path, {"r1", 0, 1.101, BeatEdit::Corrected, 200});
        storeCorrection(path, {"r2", 0, 2.1, BeatEdit::Rejected});
        Findings findings = measured;
        QCOMPARE(applyCorrections(findings, "r1", readCorrections(path)), 2);
        QCOMPARE(findings.beats[1].flagOf(50), ApdFlag::Rejected);
        QVERIFY(std::isnan(diastolicIntervalMs(findings.beats, 2)));
        VERIFY_NEAR(diastolicIntervalMs(findings.beats, 3), 300, 1);

        const Recording recording = recordingOfBeats({Signal::Zero(4100)});
        writeFindings(scratch.path("out.csv"), recording, findings, "test");
        const Findings back = readFindings(scratch.path("out.csv"), recording);
        QCOMPARE(back.beats.at(2).edit, BeatEdit::Corrected);
        VERIFY_NEAR(back.beats.at(4).measures.durations.at(50).marginMs,
                    findings.beats[4].measures.durations.at(50).marginMs, 0.1);

        for (const BeatCorrection& kept : readCorrections(path))
            storeCorrection(path, {kept.recording, 0, kept.timeS});
        QVERIFY(readCorrections(path).empty());
    }
};

ATRIALAB_SUITE(MapStudyTest);

} // namespace atrialab

#include "map_study_test.moc"
