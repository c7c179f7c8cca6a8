#include "base/statistics.h"
#include "core/ecg_samples.h"
#include "ecg/beats/intervals.h"
#include "ecg/ecg_folder.h"
#include "ecg/features.h"
#include "ecg/metrics/comparison.h"
#include "ecg/metrics/tells.h"
#include "ecg/quality_set/conceptual_errors.h"
#include "ecg/synthesis/stages.h"
#include "ecg/synthesis/texture.h"
#include "support/samples.h"
#include "support/suite.h"

#include <fstream>

namespace atrialab {

class EcgMethodsTest : public QObject {
    Q_OBJECT

    // tests/benchmarks/ecg_references.py has these inputs too, and wrote the fixture.
    static double scattered(Index number) {
        return static_cast<double>((number * number * 7919 + number * 104729) % 10007) / 10007;
    }
    static Signal referenceLead() {
        return Signal::NullaryExpr(ecgSampleCount, [](Index sample) {
            const auto time = static_cast<double>(sample);
            return static_cast<float>(std::exp(-std::pow(std::remainder(time - 20, 83.3) / 2, 2)) +
                                      0.2 * std::sin(time / 9) + 0.1 * scattered(sample));
        });
    }
    static Frames referencePoints(Index first, Index count, double scale) {
        return Frames::NullaryExpr(count, 6, [&](Index row, Index column) {
            return static_cast<float>(scale * scattered(first + 6 * row + column));
        });
    }
    static std::map<std::string, double> references() {
        std::map<std::string, double> values;
        std::ifstream file(fixture("ecg-references.txt"));
        for (std::string name; file >> name;)
            file >> values[name];
        return values;
    }

    static ComparedFigure figureOf(const EcgComparison& comparison, const std::string& name) {
        const auto found = std::ranges::find(comparison.figures, name, &ComparedFigure::name);
        return comparison.figures.at(found - comparison.figures.begin());
    }

    const std::vector<EcgClass> threeClasses_{EcgClass::Norm, EcgClass::Sttc, EcgClass::Cd};

private slots:
    void featuresAreTsfels() {
        const auto expected = references();
        const auto features = leadFeatures(referenceLead());
        QCOMPARE(features.size(), 42U);
        for (const auto& [name, value] : features)
            QVERIFY2(std::abs(value - expected.at(name)) <= 1e-6 * std::abs(value) + 1e-12,
                     fmt::format("{}: {} against {}", name, value, expected.at(name)).c_str());
    }

    void manifoldScoresAreThoseOfPrdc() {
        const ManifoldScores scores =
            manifoldScores(referencePoints(0, 200, 1), referencePoints(2000, 150, 1.3));
        for (Index metric = 0; metric < scores.size(); ++metric)
            VERIFY_NEAR(scores[metric],
                        references().at(nameOf(static_cast<ManifoldMetric>(metric))), 1e-9);
    }

    void aSetOfCopiesCoversItself() {
        const Frames copies = Frames::Ones(14, 3);
        QCOMPARE_GE(manifoldScores(copies, copies).minCoeff(), 1.0);
    }

    void preprocessingRemovesDriftAndScale() {
        const Frames leads = FormulaHeart().leads();
        const Frames drifting = (3 * leads).colwise() + Signal::LinSpaced(ecgSampleCount, 5, 5.2F);
        const Frames clean = preprocessedEcg(leads);
        // A moving mean follows a ramp wherever its window is whole.
        QCOMPARE_LE(largestDifference(preprocessedEcg(drifting).middleRows(50, 900),
                                      clean.middleRows(50, 900)),
                    0.005F);
        VERIFY_NEAR(clean.col(4).squaredNorm(), ecgSampleCount, 0.1);
        QVERIFY(ecgFeatures({{Frames::Ones(ecgSampleCount, ecgLeadCount)}}).allFinite());
    }

    void theComparisonTellsLikeFromCollapsedNoisyAndCopied() {
        const std::vector<Ecg> training = formulaEcgs(threeClasses_, 30, 2);
        const EcgReference reference(formulaEcgs(threeClasses_, 30, 1), training, 1);
        const auto fidelity = [&](const std::vector<Ecg>& ecgs, const char* name) {
            return figureOf(reference.fidelityOf(FeatureSet::of(ecgs)), name).synthetic;
        };
        std::vector<Ecg> like = formulaEcgs(threeClasses_, 30, 3);
        QCOMPARE_GE(std::min(fidelity(like, "precision"), fidelity(like, "recall")), 0.7);
        std::vector<Ecg> collapsed = like;
        std::vector<Ecg> noisy = like;
        for (std::size_t index = 0; index < like.size(); ++index) {
            collapsed[index].millivolts = like[index / 30 * 30].millivolts;
            noisy[index].millivolts = FormulaHeart{.noiseMv = 0.1, .seed = index}.leads();
        }
        QCOMPARE(fidelity(collapsed, "recall"), 0.0);
        QCOMPARE(fidelity(noisy, "precision"), 0.0);

        // These teach the wrong classes, and a tenth are louder copies.
        for (std::size_t index = 0; index < like.size(); ++index) {
            like[index].diagnosis = threeClasses_[(index / 30 + 1) % 3];
            like[index].millivolts = index % 10 == 0
                                         ? Frames(2 * training[index].millivolts)
                                         : Frames(like[index].millivolts.colwise().reverse());
        }
        const EcgComparison comparison = reference.compare(like, {});
        VERIFY_NEAR(figureOf(comparison, "copies_percent").synthetic, 10, 1e-9);
        QCOMPARE_GE(figureOf(comparison, "f1_on_real").real, 0.95);
        QCOMPARE_LE(figureOf(comparison, "f1_on_real").synthetic, 0.1);
        QCOMPARE_GE(figureOf(comparison, "f1_on_synthetic").synthetic, 0.9);
        QCOMPARE_LE(figureOf(comparison, "f1_on_synthetic").real, 0.1);
    }

    void aSplitKeepsEachPatientOnOneSide() {
        FeatureSet set{Frames::Zero(100, 1)};
        for (int row = 0; row < 100; ++row) {
            set.classes.emplace_back(ecgClasses.at(row % 2));
            set.patients.push_back(std::to_string(row / 3));
        }
        Random random(1);
        const auto [first, second] = set.split(0.7, random);
        VERIFY_NEAR(first.size(), 70, 6);
        QVERIFY(std::ranges::find_first_of(first.patients, second.patients) ==
                first.patients.end());
    }

    void beatsAreFoundToAFractionOfASample() {
        for (const double intervalS : {0.417, 0.813, 1.71}) {
            const FormulaHeart heart{.intervalS = intervalS, .noiseMv = 0.01};
            const BeatTimes times = findQrsTimes(independentLeads(heart.leads()));
            QCOMPARE(std::ssize(times),
                     1 + static_cast<Index>((9.9 - FormulaHeart::firstQrsS) / intervalS));
            VERIFY_NEAR(times.front() / ecgRateHz, FormulaHeart::firstQrsS, 0.01);
            for (std::size_t next = 1; next < times.size(); ++next)
                VERIFY_NEAR(times[next] - times[next - 1], intervalS * ecgRateHz, 0.1);
        }
    }

    void anEcgIsTheSumOfItsParts() {
        const Ecg ecg{.millivolts =
                          bandLimited(centredLeads(FormulaHeart{.noiseMv = 0.02}.leads()), 40),
                      .diagnosis = EcgClass::Norm};
        auto [examples, recorder] = partsOf({ecg});
        EcgParts& parts = examples.at(0);
        // Leads I and II are rounded to 2 µV, and pass some of that on.
        QCOMPARE_LE(largestDifference(independentLeads(parts.millivolts(recorder)),
                                      independentLeads(ecg.millivolts)),
                    0.002F);
        VERIFY_NEAR(parts.profile.rhythm.beatsPerMinute(), 60 / 0.813, 0.1);
        parts.trace.setZero();
        QCOMPARE_LE(largestDifference(centredLeads(parts.millivolts(recorder)),
                                      centredLeads(FormulaHeart().leads())),
                    0.07F);
    }

    void noiseHasItsDeviationAndItsCorrelationAsItsColour() {
        Random random(1);
        Frames noise = Frames::NullaryExpr(ecgSampleCount, independentLeadCount, [&] {
            return static_cast<float>(0.05 * random.normal());
        });
        noise.col(1) = 0.8F * noise.col(0) + 0.6F * noise.col(1);
        const NoiseColour colour =
            noiseColourOf(noise, {100, 300, 500, 700, 900}, NoiseColour().recorder);
        VERIFY_NEAR(std::exp(colour.levels.bottomRows(3).mean()), 0.05, 0.003);
        // The logarithm of a correlation matrix of two has Fisher's z off its diagonal.
        VERIFY_NEAR(colour.couplings[2 * couplingCount / 3], std::atanh(0.8), 0.12);
        const Frames white = whitenedBy(colour, noise);
        VERIFY_NEAR(std::sqrt(white.cwiseAbs2().mean()), 1, 0.06);
        VERIFY_NEAR(white.col(0).dot(white.col(1)) / ecgSampleCount, 0, 0.08);
    }

    void drawnProfilesAreWhatWasAskedFor() {
        Random random(1);
        std::vector<EcgProfile> examples;
        for (int number = 0; number < 200; ++number) {
            Ecg ecg{.diagnosis = EcgClass::Mi, .fibrillating = number % 4 == 0};
            ecg.statements = statementsNamed(number % 4 == 0    ? "AFIB"
                                             : number % 10 == 1 ? "PVC"
                                                                : "");
            Beats beats{{-40}};
            while (beats.back().time < ecgSampleCount)
                beats.push_back({beats.back().time +
                                 80 * std::exp((number % 4 == 0 ? 0.2 : 0.02) * random.normal())});
            beats[5].unusual = number % 10 == 1;
            examples.push_back(profileOf(ecg, beats));
        }
        const ProfileModel model = ProfileModel::fittedTo(examples, random);
        VERIFY_CONTAINS(errorOf([&] { model.weightsFor({EcgClass::Cd}); }), "without the class CD");
        VERIFY_CONTAINS(errorOf([&] { model.weightsFor({.statements = statementsNamed("PACE")}); }),
                        "fewer than 10 ECGs with PACE");
        const auto draw = [&](const EcgWish& wish) {
            return model.draw(wish, model.weightsFor(wish), random);
        };
        const auto hasVentricularBeat = [](const EcgProfile& profile) {
            return std::ranges::count(profile.beatLabels(), "V", &Event::text) > 0;
        };
        Mean irregularShare;
        Mean ectopicShare;
        for (int number = 0; number < 400; ++number) {
            const EcgProfile any = draw({EcgClass::Mi});
            irregularShare.add(any.rhythm.irregular ? 1 : 0);
            ectopicShare.add(hasVentricularBeat(any) ? 1 : 0);
            QVERIFY(hasVentricularBeat(draw({.statements = statementsNamed("PVC")})));
            const double rate = random.uniform(slowestBpm, fastestBpm);
            const bool irregular = number % 2 == 0 && rate > 50 && rate < 120;
            const EcgProfile asked =
                draw({.diagnosis = EcgClass::Mi, .beatsPerMinute = rate, .irregular = irregular});
            QVERIFY(asked.beats.front().time < 0 &&
                    asked.beats.back().time > ecgSampleCount - 1 - 60 * ecgRateHz / rate);
            VERIFY_NEAR(asked.rhythm.beatsPerMinute() / rate, 1, irregular ? 0.12 : 0.03);
            QVERIFY(irregular ? asked.rhythm.variability > 0.03 : asked.rhythm.variability < 0.1);
        }
        VERIFY_NEAR(irregularShare.value(), 0.25, 0.06);
        VERIFY_NEAR(ectopicShare.value(), 0.1, 0.04);
    }

    void aBeatOfAnotherShapeIsMarked() {
        Frames leads = FormulaHeart{.noiseMv = 0.01}.leads();
        leads.middleRows(430, 50) *= -1.5F;
        const Beats beats = findBeats(independentLeads(leads));
        QCOMPARE(beats.size(), 12U);
        for (std::size_t index = 0; index < beats.size(); ++index)
            QCOMPARE(beats[index].unusual, index == 5);
    }

    // A Gaussian wave meets its baseline, to about 10 µV, 3 deviations from its middle if it is as
    // tall as a QRS, and 2.5 if it is as low as P and T.
    void intervalsAreThoseOfTheFormula() {
        for (const double widthS : {0.014, 0.026}) {
            const EcgIntervals found =
                measureIntervals({FormulaHeart{.qrsWidthS = widthS, .noiseMv = 0.005}.leads()});
            const double startMs = -3000 * widthS;
            VERIFY_NEAR(found.rateBpm, 60 / 0.813, 0.1);
            VERIFY_NEAR(found.qrsMs, -2 * startMs, 15);
            VERIFY_NEAR(found.prMs, startMs + 160 + 2.5 * 20, 15);
            VERIFY_NEAR(found.qtMs, 260 + 2.5 * 40 - startMs, 20);
        }
        QVERIFY(std::isnan(
            measureIntervals({.millivolts = FormulaHeart().leads(), .fibrillating = true}).prMs));
    }

    // The values are those that each recorder wrote into its file.
    void intervalsAgreeWithTheRecorders() {
        REQUIRE_REAL_DATA();
        for (const auto& [file, stated] :
             {std::pair{"muse.xml", EcgIntervals{.prMs = 144, .qrsMs = 86, .qtMs = 402}},
              {"hl7.xml", {.prMs = 148, .qrsMs = 120, .qtMs = 420}}}) {
            const EcgIntervals found =
                measureIntervals(readEcgs(realData.toStdString() + "/ecg-xml/" + file).ecgs.at(0));
            VERIFY_NEAR(found.prMs, stated.prMs, 12);
            VERIFY_NEAR(found.qrsMs, stated.qrsMs, 12);
            VERIFY_NEAR(found.qtMs, stated.qtMs, 12);
        }
    }

    void aPWaveIsFoundInAnUnevenRhythmAndFWavesAreNone() {
        const RepeatedBeat sinus =
            findRepeatedBeat(independentLeads(FormulaHeart().leads())).value();
        Beats beats;
        for (const double time :
             {-40, 45, 120, 215, 290, 390, 462, 555, 630, 728, 800, 895, 970, 1060})
            beats.push_back({time});
        VERIFY_NEAR(measureIntervals({withDerivedLeads(tiledBeats(sinus, beats))}).prMs, 168, 15);

        BeatShapes fibrillating = sinus;
        fibrillating.beat.topRows(beatCentre - 7).rowwise() = sinus.beat.row(beatCentre - 7);
        const Signal fWaves =
            0.08F * Eigen::ArrayXf::LinSpaced(ecgSampleCount, 0, 2 * pi * 63.7).sin();
        QVERIFY(std::isnan(
            measureIntervals({withDerivedLeads(tiledBeats(fibrillating, beats).colwise() + fWaves)})
                .prMs));
    }

    void aTWaveFollowsItsQrsSwing() {
        BeatShapes shapes = findRepeatedBeat(independentLeads(FormulaHeart().leads())).value();
        shapes.swings.setZero();
        shapes.swings.row(0).fill(0.1F);
        Beats beats;
        for (int beat = 0; beat < 10; ++beat)
            beats.push_back({50.0 + 100 * beat, false, {beat < 5 ? 1.F : -1.F, 0}});
        const Frames rest =
            followingSwings(Frames::Zero(ecgSampleCount, independentLeadCount), shapes, beats);
        const float tWaveMv = shapes.beat(beatCentre + 26, 1);
        QCOMPARE_GT(rest(250 + 26, 1), 0.1F * tWaveMv);
        VERIFY_NEAR(rest(750 + 26, 1), -rest(250 + 26, 1), 1e-5);
    }

    void aTellIsFoundAndNamed() {
        const std::vector<Ecg> real = formulaEcgs({EcgClass::Norm}, 45, 1);
        std::vector<Ecg> others = formulaEcgs({EcgClass::Norm}, 45, 2);
        VERIFY_NEAR(tellApart(real, others, 1).auc, 0.5, 0.2);
        for (Ecg& ecg : others)
            ecg.millivolts.array() +=
                1e-3F *
                Eigen::ArrayXf::LinSpaced(ecgSampleCount, 0, 2 * pi * 0.46 * 999)
                    .sin()
                    .replicate(1, ecgLeadCount) *
                40;
        const Detection found = tellApart(real, others, 1);
        QCOMPARE_GE(found.auc, 0.95);
        QVERIFY(std::ranges::any_of(std::span(found.tells).first(6), [](const auto& tell) {
            return tell.first.starts_with("Power at 44-48 Hz");
        }));
    }

    void eachRuleCatchesItsErrorAndNoOther() {
        const Frames leads = FormulaHeart{.noiseMv = 0.005}.leads();
        const auto swapped = [&](const std::vector<Index>& order) {
            return Frames(leads(Eigen::indexing::all, order));
        };
        QVERIFY(conceptualErrorsIn(leads).empty());
        // Slow enough for the reversed T wave to lie within its own beat.
        QCOMPARE(conceptualErrorsIn(FormulaHeart{.intervalS = 1.03}.leads().colwise().reverse()),
                 std::vector{ConceptualError::WaveOrder});
        QCOMPARE(conceptualErrorsIn(swapped({0, 1, 3, 2, 4, 5, 6, 7, 8, 9, 10, 11})),
                 std::vector{ConceptualError::LimbLeads});
        QCOMPARE(conceptualErrorsIn(swapped({0, 1, 2, 3, 4, 5, 9, 6, 10, 7, 11, 8})),
                 std::vector{ConceptualError::ChestProgression});
        const Frames narrow = FormulaHeart{.qrsWidthS = 0.009}.leads(ecgRateHz, 11);
        QCOMPARE(conceptualErrorsIn(narrow.topRows(1000) + narrow.middleRows(6, 1000)),
                 std::vector{ConceptualError::FragmentedQrs});
        Frames unrelated = independentLeads(narrow.topRows(1000));
        for (Index lead = 0; lead < independentLeadCount; ++lead)
            unrelated.col(lead) += 0.3F * narrow.col(1).segment(45 + 3 * lead, 1000);
        QCOMPARE(conceptualErrorsIn(withDerivedLeads(unrelated)),
                 std::vector{ConceptualError::NoHeartVector});
    }
};

ATRIALAB_SUITE(EcgMethodsTest);

} // namespace atrialab

#include "ecg_methods_test.moc"
