#include "base/fingerprint.h"
#include "cli/rating_samples.h"
#include "core/ecg_samples.h"
#include "denoise/simulated_beats.h"
#include "ecg/beats/qrs_times.h"
#include "ecg/ecg_folder.h"
#include "rating/drawing/phase_picture.h"
#include "rating/order.h"
#include "rating/panel_size.h"
#include "rating/sitting.h"
#include "support/suite.h"

namespace atrialab::rating {

class RatingBuildingTest : public QObject {
    Q_OBJECT

    /// Each candidate is a point on a line, and is named after it.
    static std::shared_ptr<const Pools> poolsAt(const std::vector<float>& points) {
        Pools pools;
        for (const Side side : bothSides) {
            pools.features[side] = Eigen::Map<const Signal>(points.data(), std::ssize(points));
            for (const float point : points)
                pools.candidates[side].push_back(
                    {{side, fmt::format("{}", point)},
                     {Frames::Constant(1, 1, side == Side::Real ? point : point + 1000)}});
        }
        return std::make_shared<const Pools>(pools);
    }

    static Sealed sealedPoints(const Design& design) {
        std::vector<float> points(20);
        std::iota(points.begin(), points.end(), 0.0F);
        return Draft(poolsAt(points), design)
            .seal(defaultQuestionnaire(ItemKind::Ecg, design.paired));
    }

private slots:
    void howAnEcgWasStoredLeavesNoTrace() {
        const Scratch scratch;
        const Pools pools =
            gatherPools({.paths = {writeEcgFolder(scratch.path("one"), 0, 3),
                                   writeEcgFolder(scratch.path("two"), 0, 3,
                                                  {500, 200, true, 1.5F, 0.05F, false})}});
        for (std::size_t record = 0; record < 3; ++record) {
            const Frames difference = pools.candidates.real[record].tracing.values -
                                      pools.candidates.synthetic[record].tracing.values;
            QCOMPARE_LT(difference.cwiseAbs().maxCoeff(), 0.02F); // A fifth of a small square.
            for (const Side side : bothSides) {
                const Eigen::ArrayXXf leads = pools.candidates[side][record].tracing.values;
                QVERIFY((leads.col(2) == leads.col(1) - leads.col(0)).all());
                QVERIFY((leads.col(3) + leads.col(4) + leads.col(5) == 0).all());
                QVERIFY(((512 * leads).round() == 512 * leads).all());
                QVERIFY((leads.row(999) == leads.row(990)).all());
                // The band keeps the QRS complex.
                VERIFY_NEAR(leads.col(1).maxCoeff(),
                            formulaEcg(static_cast<int>(record), 100).col(1).maxCoeff(), 0.1);
            }
        }
    }

    void theBandInWhichResamplersDifferIsGone() {
        const Scratch scratch;
        const auto write = [&](const char* name, float humMv) {
            const Signal hum =
                signalOf([](double timeS) { return std::sin(2 * pi * 42 * timeS); }, 10, 100);
            const Frames leads = formulaEcg(0, 100).colwise() + humMv * hum;
            writeWfdb(scratch.path(name), recordingOf({leads}), 1000);
            return scratch.path(name);
        };
        const Pools pools = gatherPools({.paths = {write("one.hea", 0), write("two.hea", 0.2F)}});
        const Frames difference =
            pools.candidates.real[0].tracing.values - pools.candidates.synthetic[0].tracing.values;
        QCOMPARE_LT(difference.middleRows(100, 800).cwiseAbs().maxCoeff(), 0.015F);
    }

    void theDefaultIsTwoOfEachClassOnEachSide() {
        const Scratch scratch;
        const Key key = sealedFrom({.paths = {writeEcgFolder(scratch.path("one"), 0, 23),
                                              writeEcgFolder(scratch.path("two"), 100, 12)}},
                                   {})
                            .key;
        std::map<std::pair<Side, std::string>, int> counts;
        for (const KeyItem& item : key.items)
            ++counts[{item.tracings[0].side, item.tracings[0].label}];
        QCOMPARE(counts.size(), 10U);
        for (const auto& entry : counts)
            QCOMPARE(entry.second, 2);
    }

    void eachPickIsFarthestFromItsNearestNeighbour() {
        Draft draft(poolsAt({-4, -3.9F, 0, 0.1F, 5, 9.5F, 10}), {.count = 8});
        const auto realPicks = [&] {
            return draft[0].identity.source + ' ' + draft[2].identity.source + ' ' +
                   draft[4].identity.source + ' ' + draft[6].identity.source;
        };
        QCOMPARE(realPicks(), "0 10 5 -4");
        draft.replace(2);
        QCOMPARE(realPicks(), "0 9.5 5 -4");
        VERIFY_CONTAINS(errorOf([] {
                            Draft(poolsAt({1, 2}), {.count = 5});
                        }),
                        "5 items need more tracings than the 2 real and 2 synthetic");
    }

    void noPlaceInThePackFavoursASide() {
        constexpr int packs = 400;
        Eigen::ArrayXd realCounts = Eigen::ArrayXd::Zero(9);
        for (int seed = 0; seed < packs; ++seed) {
            const Key key = sealedPoints({.count = 7, .repeats = 2, .seed = seed}).key;
            for (Index item = 0; item < realCounts.size(); ++item)
                realCounts[item] += key.items[item].tracings[0].side == Side::Real ? 1 : 0;
        }
        QCOMPARE_LT((realCounts - packs / 2).abs().maxCoeff(), 40.0); // Four standard deviations.
        QVERIFY(sealedPoints({}).pack.id != sealedPoints({}).pack.id);
        QCOMPARE(sealedPoints({.seed = 3}).pack.id, sealedPoints({.seed = 3}).pack.id);
    }

    void theKeySaysWhatThePackShows() {
        const auto [pack, key] =
            sealedPoints({.count = 10, .repeats = 4, .paired = true, .seed = 1});
        const std::vector<int> firsts = firstShowings(pack);
        int realFirst = 0;
        for (int item = 0; item < 14; ++item) {
            QCOMPARE(key.items[item].repeatOf.value_or(item), firsts[item]);
            for (int place = 0; place < 2; ++place)
                QCOMPARE(key.items[item].tracings[place].side == Side::Real,
                         pack.items[item][place].values(0, 0) < 1000);
            realFirst += firsts[item] == item && key.items[item].tracings[0].side == Side::Real;
        }
        QCOMPARE(realFirst, 5);
    }

    void eachRaterHasAnOrderThatKeepsRepeatsApart() {
        const Pack pack = sealedPoints({.repeats = 3, .seed = 1}).pack;
        const std::vector<int> firsts = firstShowings(pack);
        std::set<std::vector<int>> orders;
        for (int rater = 0; rater < 50; ++rater) {
            const std::vector<int> order = orderFor(pack, fmt::format("R{}", rater));
            QCOMPARE(std::set(order.begin(), order.end()).size(), 23U);
            for (std::size_t place = 2; place < order.size(); ++place)
                QCOMPARE((std::set{firsts[order[place - 2]], firsts[order[place - 1]],
                                   firsts[order[place]]}
                              .size()),
                         3U);
            orders.insert(order);
        }
        QCOMPARE(orders.size(), 50U);
        QCOMPARE(orderFor(pack, " r7 "), orderFor(pack, "R7"));
    }

    void aSittingBranchesSavesAndResumes() {
        const Scratch scratch;
        const Pack pack = sealedPoints({.count = 4, .seed = 1}).pack;
        const Rater rater{"A", "", "", Medium::MadeUp};
        create_directory(scratch.path("in"));
        const Path file = scratch.path("in/a.json");
        Sitting sitting(pack, rater, file);
        sitting.choose(0, saysYes);
        QCOMPARE(sitting.digitQuestion(), 1U);
        sitting.choose(1, 4);
        sitting.choose(0, saysNotSure);
        QCOMPARE(sitting.position(), 2);
        sitting.goTo(0);
        sitting.addTime(2.5);
        sitting.choose(0, saysNo);
        QCOMPARE(sitting.digitQuestion(), 2U);

        const Sitting resumed(pack, rater, file);
        QCOMPARE(resumed.position(), 0);
        QCOMPARE(resumed.completeCount(), 1);
        QCOMPARE(resumed.response().choices, Choices({saysNo, unanswered, unanswered}));
        QCOMPARE(resumed.response().seconds, 2.5);

        remove_all(scratch.path("in"));
        VERIFY_CONTAINS(errorOf([&] { sitting.choose(2, 0); }), "cannot be written");
        QCOMPARE(sitting.completeCount(), 1);
    }

    void electrogramsShareRateLengthAndHeight() {
        const Scratch scratch;
        const auto write = [&](const char* name, double rateHz, double seconds, double gain) {
            const auto wave = [&](double timeS) {
                const double widths = std::remainder(timeS - 0.1, 0.2) / 0.006;
                return gain * (3 + widths * std::exp(-widths * widths / 2));
            };
            const Signal samples = signalOf(wave, seconds, rateHz);
            writeStudy(
                scratch.path(name),
                {.recordings = {{.name = "EGM",
                                 .timeline = {rateHz},
                                 .channels = {{"CS 1-2", "mV", SignalType::Bipolar, samples},
                                              {"II", "mV", SignalType::Surface, samples}}}}});
            return scratch.path(name);
        };
        const Pools pools = gatherPools(
            {ItemKind::Electrogram, {write("one.h5", 2000, 6, 1), write("two.h5", 500, 2, 300)}});
        QCOMPARE(pools.candidates.real.size(), 3U);
        QCOMPARE(pools.candidates.synthetic.size(), 1U);
        const Frames& real = pools.candidates.real[0].tracing.values;
        const Frames& synthetic = pools.candidates.synthetic[0].tracing.values;
        QCOMPARE(real.rows(), 2000);
        QCOMPARE(synthetic.rows(), 2000);
        QCOMPARE_LT((real - synthetic).middleRows(10, 1980).cwiseAbs().maxCoeff(), 0.01F);
    }

    void deadAndHummingStripsAreLeftOut() {
        const Scratch scratch;
        Random random(1);
        const auto channel = [&](const char* name, double deflections, double hum) {
            const auto wave = [&](double timeS) {
                const double widths = std::remainder(timeS - 0.1, 0.2) / 0.003;
                return deflections * widths * std::exp(-widths * widths / 2) +
                       hum * std::sin(2 * pi * 60 * timeS) + 0.01 * random.normal();
            };
            return Channel{name, "mV", SignalType::Bipolar, signalOf(wave, 5, 1000)};
        };
        for (const char* name : {"one.h5", "two.h5"})
            writeStudy(scratch.path(name),
                       {.recordings = {{.name = "EGM",
                                        .timeline = {1000},
                                        .channels = {channel("dead", 0, 0), channel("good", 1, 0),
                                                     channel("hum", 1, 0.5)}}}});
        const Pools pools =
            gatherPools({ItemKind::Electrogram, {scratch.path("one.h5"), scratch.path("two.h5")}});
        QCOMPARE(pools.unfitCounts.real, 4);
        for (const Candidate& candidate : pools.candidates.real)
            VERIFY_CONTAINS(QString::fromStdString(candidate.identity.source), "good");
    }

    void theSidesAreMatchedOnRateOrTheOrganiserIsWarned() {
        const Scratch scratch;
        const auto write = [&](const char* name, double shortestS, double longestS) {
            std::vector<Ecg> ecgs(30);
            for (int number = 0; Ecg & ecg : ecgs) {
                ecg = {FormulaHeart{.intervalS = std::lerp(shortestS, longestS, number / 29.0),
                                    .noiseMv = 0.01,
                                    .seed = fnv1a(std::string(name)) + number}
                           .leads(),
                       std::to_string(number)};
                ++number;
            }
            writeEcgs(scratch.path(name), ecgs);
            return scratch.path(name);
        };
        const Path real = write("real", 0.5, 1.1);
        const auto draftAgainst = [&](const Path& others) {
            return Draft(std::make_shared<const Pools>(gatherPools({.paths = {real, others}})),
                         {.count = 12});
        };
        const Draft overlapping = draftAgainst(write("slower", 0.8, 1.5));
        for (std::size_t place = 0; place < overlapping.size(); place += 2)
            VERIFY_NEAR(std::log(meanInterval(findQrsTimes(overlapping[place].tracing.values)) /
                                 meanInterval(findQrsTimes(overlapping[place + 1].tracing.values))),
                        0, 0.2);
        VERIFY_CONTAINS(
            QString::fromStdString(draftAgainst(write("slow", 1.4, 1.8)).warnings().at(0)),
            "The heart rate alone tells the sides apart (AUC 1.00)");
    }

    // Without differences between items or raters it is the textbook's (1.96 + 0.84)² / (4 δ²).
    void aPanelNeedsMoreThanIndependentAnswersWould() {
        QCOMPARE((PanelPlan{0.8, 0, 0}.itemsNeeded(0.6, 1)), 197);
        QCOMPARE((PanelPlan{0.8, 0, 0}.itemsNeeded(0.6, 4)), 50);
        const int needed = PanelPlan().itemsNeeded(0.65, 5).value();
        QVERIFY(PanelPlan().detectableAccuracy(5, needed) <= 0.65 &&
                PanelPlan().detectableAccuracy(5, needed - 1) > 0.65);
        QVERIFY(!PanelPlan().itemsNeeded(0.55, 1));
    }

    void aRawMapIsPairedWithItsOwnDenoisedStretch() {
        const Scratch scratch;
        writeStudy(scratch.path("raw.h5"), {.recordings = {exampleMapRecording()}});
        const Sources sources{ItemKind::Map, {scratch.path("raw.h5")}};
        const auto [pack, key] = sealedFrom(sources, {.count = 4, .paired = true});
        for (std::size_t item = 0; item < 4; ++item) {
            QCOMPARE(key.items[item].tracings[0].source, key.items[item].tracings[1].source);
            BySide<float> roughness;
            for (int place = 0; place < 2; ++place) {
                const Frames& values = pack.items[item][place].values;
                roughness[key.items[item].tracings[place].side] =
                    (values.topRows(1000) - values.middleRows(1, 1000)).cwiseAbs().mean();
            }
            QCOMPARE_GT(roughness.real, 3 * roughness.synthetic);
        }
        std::set<std::string> stretches;
        for (const KeyItem& item : sealedFrom(sources, {}).key.items)
            stretches.insert(item.tracings[0].source);
        QCOMPARE(stretches.size(), 20U);
    }

    void phaseMapsShareWallGapsAndColours() {
        const Scratch scratch;
        const Pools pools = gatherPools({ItemKind::Phase, {writePhaseStudy(scratch.path("s.h5"))}});
        QCOMPARE(pools.candidates.real.size(), 3U);
        const Tracing& truth = pools.candidates.real[1].tracing;
        const Tracing& imputed = pools.candidates.synthetic[1].tracing;
        QVERIFY(truth.wall == imputed.wall);
        QVERIFY(truth.values.col(7).array().isNaN().all());
        QVERIFY((truth.values.array().isNaN() == imputed.values.array().isNaN()).all());
        // At 5 Hz, a tenth of a turn from each frame to the next.
        const Eigen::ArrayXf steps =
            imputed.values.col(30).tail(49) - imputed.values.col(30).head(49);
        QCOMPARE_LT((steps - steps.round() - 0.1F).abs().maxCoeff(), 0.03F);
        const Eigen::ArrayXXf leads = (truth.values - imputed.values).rightCols(250);
        QCOMPARE_LT((leads - leads.round()).abs().mean(), 0.04F);
        for (const float quarter : {0.25F, 0.5F, 0.75F})
            VERIFY_NEAR((truth.values.array() < quarter).cast<double>().mean(), quarter, 0.02);
    }

    void theNearSideOfAWallIsNotMirrored() {
        const Frames wall = flattenedWall(sphere(2));
        for (const Index nearest : {wall.rows() / 2 - 1, wall.rows() - 1}) {
            const auto corner = [&](int index) {
                return Vec3(wall(nearest, 4 * index), -wall(nearest, 4 * index + 1), 0);
            };
            QCOMPARE_GT((corner(1) - corner(0)).cross(corner(2) - corner(0)).z(), 0.0);
        }
    }
};

ATRIALAB_SUITE(RatingBuildingTest);

} // namespace atrialab::rating

#include "rating_building_test.moc"
