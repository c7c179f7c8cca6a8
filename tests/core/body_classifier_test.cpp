#include "base/statistics.h"
#include "bspm/body_surface.h"
#include "bspm/classifier/discriminant.h"
#include "bspm/classifier/search.h"
#include "bspm/features/windows.h"
#include "bspm/leads/noise_floor.h"
#include "bspm/model.h"
#include "io/hdf5/hdf5.h"
#include "signal/filters.h"
#include "support/samples.h"
#include "support/suite.h"

#include <set>

namespace atrialab {

class BodyClassifierTest : public QObject {
    Q_OBJECT

    using TimeCourse = std::function<double(double timeS)>;

    static Frames gaussian(Index rows, Index columns, std::uint64_t seed) {
        Random random(seed);
        return Frames::NullaryExpr(rows, columns,
                                   [&] { return static_cast<float>(random.normal()); });
    }

    /// 4 s of 32 leads, each with its own share of the wave.
    static Frames spread(const TimeCourse& wave, std::uint64_t seed, double rateHz = 500) {
        return signalOf(wave, 4, rateHz) * gaussian(1, 32, seed);
    }

    static Frames fibrillation(double rateHz = 500) {
        return spread([](double t) { return std::sin(38 * t + std::sin(3 * t)); }, 1, rateHz) +
               spread([](double t) { return 0.8 * std::cos(38 * t + std::sin(2 * t)); }, 2,
                      rateHz) +
               spread([](double t) { return 0.4 * std::sin(77 * t); }, 3, rateHz);
    }

    static TimeCourse bumps(const std::vector<double>& timesS, double delayS, double widthS,
                            double height) {
        return [=](double timeS) {
            double sum = 0;
            for (const double beatS : timesS)
                sum += height * std::exp(-0.5 * std::pow((timeS - beatS - delayS) / widthS, 2));
            return sum;
        };
    }

    static Frames qrst(const std::vector<double>& timesS) {
        return spread(bumps(timesS, 0, 0.01, 15), 4) + spread(bumps(timesS, 0.025, 0.01, 6), 5) +
               spread(bumps(timesS, 0.24, 0.04, 4), 6);
    }

    static double likenessOf(const Frames& leads, const Frames& others) {
        return leads.cwiseProduct(others).sum() / (leads.norm() * others.norm());
    }

    static Frames atrialPartOf(const Frames& leads, double rateHz = 500) {
        return conditionLeads(leads, rateHz).leads;
    }

    static WindowDescription describe(const Frames& leads) {
        return describeWindows({1, [&](Index) { return conditionLeads(leads, 500); }}, 3).front();
    }

    /// Ten near copies of each of 30 individuals, whose first features hold `signal` times the
    /// class.
    static RhythmExamples nearCopies(float signal) {
        const Frames individuals = gaussian(30, 8, 1);
        RhythmExamples examples{0.01F * gaussian(300, 8, 2)};
        for (int row = 0; row < 300; ++row) {
            examples.features.row(row) += individuals.row(row / 10);
            const int rhythm = row / 10 % 3;
            examples.features.row(row).head(4).array() += signal * static_cast<float>(rhythm);
            examples.labels.push_back({static_cast<RhythmClass>(rhythm), row / 10});
        }
        return examples;
    }

private slots:
    void rateBaselineAndMainsLeaveNoTrace() {
        const Frames clean = atrialPartOf(fibrillation());
        for (const double rateHz : {200.0, 977.0, 2048.0}) {
            const Frames spoiled =
                fibrillation(rateHz) +
                spread([](double t) { return 100 + 10 * std::sin(1.9 * t); }, 7, rateHz) +
                spread([](double t) { return 2 * std::sin(2 * pi * 60 * t); }, 8, rateHz);
            QCOMPARE_GT(likenessOf(atrialPartOf(spoiled, rateHz), clean), 0.995);
        }
    }

    void strongHumOffItsNominalFrequencyFallsBySixtyDecibels() {
        const Frames clean = atrialPartOf(fibrillation()).normalized();
        for (const double hz : {49.8, 50.0, 50.13, 59.9, 150.5}) {
            const Frames hum =
                spread([=](double t) { return 10 * std::sin(2 * pi * hz * t + 1); }, 8);
            const Frames left = atrialPartOf(fibrillation() + hum).normalized() - clean;
            const float share =
                between(powerSpectrum(left), hz - 3, hz + 3).sum() / powerSpectrum(clean).sum();
            QCOMPARE_LT(share * fibrillation().squaredNorm() / hum.squaredNorm(), 1e-6);
        }
    }

    void onlyBadLeadsAreDropped() {
        Frames leads = fibrillation() + 0.05F * gaussian(windowSamples, 32, 9);
        leads.col(1).setConstant(2);
        leads.col(4).segment(300, 200).setConstant(notMeasured);
        leads.col(7) = leads.col(7).cwiseMin(0.5F * leads.col(7).maxCoeff());
        leads.col(9) *= 1000;
        leads.col(12) = gaussian(windowSamples, 1, 10);
        leads(100, 20) = notMeasured;
        std::vector<std::optional<LeadFault>> expected(32);
        expected[1] = LeadFault::Flat;
        expected[4] = LeadFault::Gaps;
        expected[7] = LeadFault::Saturated;
        expected[9] = LeadFault::Oversized;
        expected[12] = LeadFault::Unrelated;
        const AtrialLeads atrial = conditionLeads(leads, 500);
        QVERIFY(atrial.faults == expected);
        QCOMPARE(atrial.leads.cols(), 27);
        QVERIFY(atrial.leads.allFinite());
    }

    void qrstIsCancelledEvenOfABeatBeforeTheWindow() {
        const Frames ventricles = qrst({-0.1, 0.531, 1.3, 1.903, 2.79, 3.415});
        const AtrialLeads atrial = conditionLeads(fibrillation() + ventricles, 500);
        QCOMPARE(atrial.ventricles.beats.size(), 5);
        QCOMPARE_LT(likenessOf(fibrillation() + ventricles, fibrillation()), 0.4);
        QCOMPARE_GT(likenessOf(atrial.leads, atrialPartOf(fibrillation())), 0.75);
    }

    void qrstIsCancelledOverFineFibrillationAndAnEctopicBeatIsObjectedTo() {
        const Frames leads = 0.05F * fibrillation() + qrst({0.4, 1.2, 2.0, 2.8, 3.6});
        QCOMPARE(conditionLeads(leads, 500).ventricles.beats.size(), 5);
        QCOMPARE(describe(leads).objection, "");
        const Frames ectopic = spread(bumps({1.65}, 0, 0.015, 20), 11);
        VERIFY_CONTAINS(describe(leads + ectopic).objection.c_str(), "several shapes");
    }

    void pWavesSurviveWithAndWithoutVentricles() {
        const std::vector<double> beatsS{0.4, 1.21, 2.03, 2.82, 3.63};
        const Frames atrium = spread(bumps(beatsS, -0.15, 0.014, 1.5), 1) +
                              spread(bumps(beatsS, -0.125, 0.014, 1), 2);
        const AtrialLeads alone = conditionLeads(atrium, 500);
        QVERIFY(alone.ventricles.beats.empty());
        const AtrialLeads both = conditionLeads(atrium + qrst(beatsS), 500);
        QCOMPARE(both.ventricles.beats.size(), 5);
        QCOMPARE_GT(likenessOf(both.leads, alone.leads), 0.85);
    }

    void featuresIgnoreGainSignReferenceAndOrderOfLeads() {
        const Frames leads = fibrillation() + 0.1F * gaussian(windowSamples, 32, 9);
        const Eigen::RowVectorXf features = describe(leads).features;
        QCOMPARE(features.size(), featureCount());
        for (const Frames& same :
             {Frames(1e-6F * leads), Frames(-1e5F * leads), Frames(leads.rowwise().reverse()),
              Frames(leads.colwise() - Signal(0.5F * leads.col(0)))})
            QCOMPARE_LT((describe(same).features - features).cwiseAbs().maxCoeff(), 0.01);
    }

    void theNoiseFloorShowsItsSizeAndUndoesTheLowPass() {
        const Frames leads = fibrillation() +
                             spread([](double t) { return 0.05 * std::sin(2 * pi * 80 * t); }, 1) +
                             0.1F * gaussian(windowSamples, 32, 9);
        const Frames filtered =
            filterLeads(leads, [](const Signal& lead) { return lowPass(lead, 500, 40); });
        const NoiseFloor noise(filtered, PrincipalAxes(filtered));
        VERIFY_NEAR(noise.varianceIn(1), 0.01, 0.002);
        const auto toneOf = [](const Frames& waves) {
            return powerSpectrum(waves).segment(std::lround(79 / spectrumBinHz), 8).sum();
        };
        QCOMPARE_LT(toneOf(filtered) / toneOf(leads), 0.01);
        VERIFY_NEAR(toneOf(noise.restored(filtered)) / toneOf(leads), 1, 0.3);
        QCOMPARE_LT(NoiseFloor(fibrillation(), PrincipalAxes(fibrillation())).varianceIn(1), 1e-6);
    }

    void noiseAndTooFewLeadsAreObjectedTo() {
        VERIFY_CONTAINS(describe(gaussian(windowSamples, 64, 1)).objection.c_str(), "as in noise");
        VERIFY_CONTAINS(describe(fibrillation().leftCols(2)).objection.c_str(), "fewer than 3");
        VERIFY_CONTAINS(describe(Frames::Zero(windowSamples, 8)).objection.c_str(), "fewer than 3");
    }

    void heldOutScoresKnowNothingOfTheirIndividual() {
        const auto accuracyAt = [](float signal) {
            RhythmExamples examples{Frames::Zero(300, featureCount()), nearCopies(signal).labels};
            examples.features.rightCols(8) = nearCopies(signal).features;
            Frames scores;
            const Discriminant fitted(examples, foldsByIndividual(examples.labels, 1), scores);
            double right = 0;
            for (Index row = 0; row < 300; ++row)
                right += likeliest(scores.row(row)) == examples.labels[row].rhythm ? 1 : 0;
            return right / 300;
        };
        QCOMPARE_LT(accuracyAt(0), 0.65);
        QCOMPARE_GT(accuracyAt(8), 0.9);
    }

    // The expected values are NumPy's, from the file's arrays.
    void aModelOfVersionOneVotesAsItDid() {
        WindowDescription window{Eigen::RowVectorXf::Zero(featureCount())};
        readHdf5(fixture("bspm-v1.h5"), [&](const Hdf5Group& root) {
            const Hdf5Group novelty = root.child("novelty");
            window.features.head(spectralFeatureCount()) =
                novelty.array<float>("examples")
                    .row(9)
                    .cwiseQuotient(novelty.array<float>("weights"));
        });
        const RhythmVerdict verdict = readRhythmModel(fixture("bspm-v1.h5")).judge(window);
        QCOMPARE(verdict.rhythm, RhythmClass::AfFibrosis);
        VERIFY_NEAR(verdict.probabilities[1], 0.81717, 1e-4);
    }

    void aForestsProbabilitiesAreTheClassesShares() {
        // Three in four of the examples below zero are of class 0, and all above of class 1 or 2.
        Frames features(400, 1);
        std::vector<int> classes;
        for (int row = 0; row < 400; ++row) {
            features(row, 0) = row < 200 ? -1 : 1;
            classes.push_back(row < 150 ? 0 : 1 + row / 300);
        }
        const Forest forest(features, classes, 3, {.featureShare = 1}, 1);
        VERIFY_NEAR(forest.probabilities(features.row(0))[0], 0.75, 0.01);
        VERIFY_NEAR(forest.probabilities(features.row(399))[2], 0.5, 0.01);
        QCOMPARE(forest.answer(features.row(0)), 0);
    }

    void crossValidationGainsNothingFromNearCopies() {
        const RhythmExamples senseless = nearCopies(0);
        const std::vector<int> folds = foldsByIndividual(senseless.labels, 1);
        for (std::size_t row = 0; row < folds.size(); ++row)
            QCOMPARE(folds[row], folds[row / 10 * 10]);
        QCOMPARE(std::set(folds.begin(), folds.end()).size(), searchFolds);
        QCOMPARE_LT(scoreOf(RhythmMetric::Accuracy, searchForest(senseless, 1).heldOut), 0.65);
        QCOMPARE_GT(scoreOf(RhythmMetric::Accuracy, searchForest(nearCopies(8), 1).heldOut), 0.95);
    }

    // Expected values are scikit-learn's and SciPy's.
    void scoresAreThoseOfTheReference() {
        const Frames probabilities{{0.8F, 0.1F, 0.1F}, {0.3F, 0.3F, 0.4F}, {0.1F, 0.6F, 0.3F},
                                   {0.2F, 0.3F, 0.5F}, {0.5F, 0.4F, 0.1F}, {0.1F, 0.3F, 0.6F},
                                   {0.1F, 0.2F, 0.7F}, {0.2F, 0.5F, 0.3F}};
        constexpr std::array truths{0, 0, 1, 1, 1, 2, 2, 2};
        std::vector<RhythmPrediction> predictions;
        for (int copy = 0; copy < 10; ++copy) // Which must not narrow the interval.
            for (int row = 0; row < 8; ++row)
                predictions.push_back(predictionOf({static_cast<RhythmClass>(truths[row]), row},
                                                   probabilities.row(row)));
        constexpr std::array expected{0.5, 0.490476, 5.0 / 6, 0.5, 5.0 / 6, 0.85, 0.766210};
        for (std::size_t metric = 0; metric < expected.size(); ++metric)
            VERIFY_NEAR(scoreOf(static_cast<RhythmMetric>(metric), predictions), expected[metric],
                        1e-5);
        VERIFY_NEAR(intervalOf(RhythmMetric::Accuracy, predictions).first, 0.215216, 1e-5);
        VERIFY_NEAR(intervalOf(RhythmMetric::Accuracy, predictions).second, 0.784784, 1e-5);
        const auto [low, high] = intervalOf(RhythmMetric::LogLoss, predictions);
        QVERIFY(low < 0.65 && high > 0.9);
    }

    void realQrsComplexesShrinkToTheSizeOfFibrillation() {
        REQUIRE_REAL_DATA();
        const Recording leads =
            readBodySurface((realData + "/iafdb/iaf1_afw.hea").toStdString()).leads;
        QCOMPARE(leads.channels.size(), 3);
        const auto crestOf = [](const Frames& waves) {
            return waves.rowwise().norm().maxCoeff() / median(Signal(waves.rowwise().norm()));
        };
        std::vector<double> before;
        std::vector<double> after;
        for (const Span window : windowsOf(leads)) {
            const Frames recorded = samplesOf(leads, window);
            before.push_back(crestOf(
                filterLeads(recorded, [](const Signal& lead) { return highPass(lead, 1000, 2); })));
            after.push_back(crestOf(atrialPartOf(recorded, 1000)));
        }
        qInfo("peak over median: %.1f before, %.1f after", median(before), median(after));
        QCOMPARE_LT(median(after), 0.5 * median(before));
    }
};

ATRIALAB_SUITE(BodyClassifierTest);

} // namespace atrialab

#include "body_classifier_test.moc"
