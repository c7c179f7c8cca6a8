#include "rating/order.h"
#include "rating/results/report.h"
#include "support/samples.h"
#include "support/suite.h"

// All answers are made up. Reference values are from statsmodels 0.15 and SciPy 1.17.

namespace atrialab::rating {

class RatingResultsTest : public QObject {
    Q_OBJECT

    /// An item for each letter: r is real and s synthetic. All are of the class MI.
    static Key keyOfSides(std::string_view sides, bool paired = false) {
        Key key{"0123456789abcdef", "", defaultQuestionnaire(ItemKind::Ecg, paired)};
        for (const char side : sides)
            key.items.push_back({{{side == 'r' ? Side::Real : Side::Synthetic, "", "MI"}}});
        return key;
    }

    /// A verdict for each letter: y, n, ? or a space. A yes diagnoses MI on even items, else NORM.
    static Answers answersOf(const Key& key, const std::string& code, std::string_view verdicts,
                             Medium medium = Medium::MadeUp) {
        Answers answers{key.packId, {code, "", "", medium}};
        for (int item = 0; item < std::ssize(verdicts); ++item) {
            Choices choices(key.questionnaire.questions.size(), unanswered);
            choices[0] = static_cast<int>(std::string_view(" yn?").find(verdicts[item])) - 1;
            if (!key.questionnaire.paired && (choices[0] == saysYes || choices[0] == saysNo))
                choices[1 + choices[0]] = 1 - item % 2;
            answers.responses.push_back({item, choices, item + code.front()});
        }
        return answers;
    }

    static double cell(const Report& report, const char* tableKey, std::size_t row,
                       const char* columnKey) {
        const ResultTable& table = *std::ranges::find(report.tables, tableKey, &ResultTable::key);
        return std::get<double>(table.rows.at(row).at(
            std::ranges::find(table.columns, columnKey, &Column::key) - table.columns.begin()));
    }

private slots:
    void intervalsAndExactTestsMatchTheReferences() {
        VERIFY_NEAR(proportion(8, 10).low, 0.490162471537, 1e-10);
        VERIFY_NEAR(proportion(8, 10).high, 0.943317848546, 1e-10);
        VERIFY_NEAR(proportion(81, 263).low, 0.255288519878, 1e-10);
        VERIFY_NEAR(proportion(0, 20).high, 0.161125158053, 1e-10);
        VERIFY_NEAR(binomialTest(15, 20), 0.041389465332, 1e-10);
        VERIFY_NEAR(binomialTest(3, 17), 0.012725830078, 1e-10);
        VERIFY_NEAR(binomialTest(10, 20), 1, 1e-10);
        VERIFY_NEAR(fisherTest(Eigen::Matrix2i{{8, 2}, {3, 7}}), 0.069778518695, 1e-10);
        VERIFY_NEAR(fisherTest(Eigen::Matrix2i{{1, 9}, {11, 3}}), 0.002759456185, 1e-10);
        VERIFY_NEAR(fisherTest(Eigen::Matrix2i{{10, 0}, {10, 0}}), 1, 1e-10);
        QVERIFY(std::isnan(proportion(0, 0).value) && std::isnan(binomialTest(0, 0)));
    }

    void kappasMatchTheReferences() {
        const Estimate kappa = cohenKappa(Eigen::MatrixXi{{9, 2, 1}, {3, 7, 0}, {1, 4, 6}});
        VERIFY_NEAR(kappa.value, 0.5, 1e-10);
        VERIFY_NEAR(kappa.low, 0.262528332768, 1e-10);
        VERIFY_NEAR(kappa.high, 0.737471667232, 1e-10);
        VERIFY_NEAR(cohenKappa(Eigen::MatrixXi{{20, 5}, {10, 15}}).low, 0.151092290477, 1e-10);
        QVERIFY(std::isnan(cohenKappa(Eigen::MatrixXi{{20, 0}, {0, 0}}).value));
        QVERIFY(std::isnan(cohenKappa(Eigen::MatrixXi{{2, 0}, {0, 2}}).low));
        const Eigen::MatrixXi votes{
            {0, 0, 0, 0, 14}, {0, 2, 6, 4, 2}, {0, 0, 3, 5, 6}, {0, 3, 9, 2, 0}, {2, 2, 8, 1, 1},
            {7, 7, 0, 0, 0},  {3, 2, 6, 3, 0}, {2, 5, 3, 2, 2}, {6, 5, 2, 1, 0}, {0, 2, 2, 3, 7}};
        VERIFY_NEAR(fleissKappa(votes), 0.209930704422, 1e-10);
        QVERIFY(std::isnan(fleissKappa(Eigen::MatrixXi{{3, 0}, {3, 0}})));
    }

    void notSureAndTiesFollowTheirRules() {
        const Key key = keyOfSides("rrrsss");
        const Panel panel{key,
                          {answersOf(key, "A", "yyn?yn"), answersOf(key, "B", "yn?nyn"),
                           answersOf(key, "C", "ynyyn "),
                           answersOf(key, "M", "nnnnnn", Medium::Model)}};
        const Report paper({panel, {}});
        // "Not sure" counts as real, and the model does not count.
        QCOMPARE(cell(paper, "items", 3, "wrong"), 2);
        QCOMPARE(cell(paper, "items", 3, "not_sure"), 1);
        QCOMPARE(cell(paper, "items", 5, "of"), 2);
        QVERIFY(paper.analysis.tallies[0].outcomes == Eigen::Matrix2i({{2, 1}, {2, 1}}));
        QCOMPARE(paper.analysis.majority,
                 Choices({saysYes, saysNo, saysYes, saysYes, saysYes, saysNo}));
        VERIFY_CONTAINS(paper.headline.c_str(), "majority of 3 raters: 2 of 3, or 67%");
        VERIFY_CONTAINS(paper.cautions.at(0).c_str(), "MADE-UP");
        // Five items have three votes: 3 + 1 + 2 + 2 + 2 are yes, and 7 of 15 pairs agree.
        QCOMPARE(cell(paper, "agreement", 0, "items"), 5);
        VERIFY_NEAR(cell(paper, "agreement", 0, "kappa"), (7.0 / 15 - 5.0 / 9) / (4.0 / 9), 1e-12);
        QCOMPARE(cell(paper, "diagnoses", 0, "as_intended"), 1);
        QCOMPARE(cell(paper, "diagnoses", 0, "of"), 2);

        const Analysis strict(panel, {NotSureRule::LeftOut, TieRule::LeftOut});
        QVERIFY(strict.tallies[0].outcomes == Eigen::Matrix2i({{2, 1}, {1, 1}}));
        QVERIFY(strict.tallies.back().outcomes == Eigen::Matrix2i({{1, 1}, {1, 1}}));
        QCOMPARE(strict.tallies.back().undecided, 2);
        QCOMPARE(Analysis(panel, {NotSureRule::LeftOut, TieRule::Real}).majority[3], saysYes);
        QCOMPARE(Analysis(panel, {NotSureRule::LeftOut, TieRule::Synthetic}).majority[3], saysNo);
    }

    void aRepeatMeasuresConsistencyAndCountsOnce() {
        Key key = keyOfSides("rssr", true);
        key.items[2].repeatOf = 0; // Both with A and B exchanged.
        key.items[3].repeatOf = 1;
        Answers answers = answersOf(key, "A", "yyny");
        std::ranges::reverse(answers.responses);
        const Analysis analysis({key, {answers}}, {});
        QCOMPARE(analysis.ballots[0].repeatCount, 2);
        QCOMPARE(analysis.ballots[0].consistentCount, 1);
        // The repeats were seen first, and in both the real tracing was chosen.
        QCOMPARE(analysis.tallies[0].exposed, 2);
        QCOMPARE(analysis.tallies[0].fooled, 0);
    }

    void mergingCatchesDuplicatesPartialsAndStrangers() {
        const Scratch scratch;
        const Key key = keyOfSides("rrss");
        Key other = key;
        other.packId = "fedcba9876543210";
        writeKey(scratch.path("key.json"), key);
        writeAnswers(scratch.path("a-early.json"), answersOf(key, "a", "yn"));
        writeAnswers(scratch.path("a.json"), answersOf(key, "A", "ynyn"));
        writeAnswers(scratch.path("b.json"), answersOf(key, "B", "yy"));
        writeAnswers(scratch.path("c1.json"), answersOf(key, "C", "yyyy"));
        writeAnswers(scratch.path("c2.json"), answersOf(key, "C", "yyyn"));
        writeAnswers(scratch.path("copy.json"), answersOf(key, "Ab", "ynyn"));
        writeAnswers(scratch.path("d.json"), answersOf(other, "D", "yyyy"));
        writeAnswers(scratch.path("e.json"), answersOf(key, "E", "yyyyy"));
        scratch.write("f.json", readBytes(scratch.path("a.json"), 300));
        const Panel panel = mergeAnswers(key, {scratch.path(), scratch.path("a.json")});
        QCOMPARE(panel.raters.size(), 3U);
        QCOMPARE(panel.warnings.size(), 7U);
        const QString warnings = fmt::to_string(fmt::join(panel.warnings, "\n")).c_str();
        for (const char* part : {"a-early.json: a duplicate", "rater B completed 2 of 4",
                                 "rater C, whose answers differ", "Raters A and Ab have the same",
                                 "d.json: these are answers to another pack",
                                 "e.json: there is no item 5", "f.json: the file is cut off"})
            VERIFY_CONTAINS(warnings, part);
    }

    void filesOfFormatVersionOneStillOpen() {
        const Pack pack = readPack(fixture("rating-v1/pack.h5"));
        const Key key = readKey(fixture("rating-v1/key.json"));
        QCOMPARE(pack.id, key.packId);
        QVERIFY(pack.questionnaire == key.questionnaire);
        QCOMPARE(pack.items.size(), 5U);
        const Panel panel = mergeAnswers(key, {fixture("rating-v1")});
        QVERIFY(panel.warnings.empty());
        // The file lists its items in the order that this rater must always get.
        const std::vector<int> order = orderFor(pack, panel.raters.at(0).rater.code);
        QVERIFY(std::ranges::equal(order, panel.raters[0].responses, {}, {}, &Response::item));
        const Analysis analysis(panel, {});
        QVERIFY(analysis.tallies[0].outcomes == Eigen::Matrix2i({{2, 0}, {1, 1}}));
        QCOMPARE(analysis.ballots[0].consistentCount, 1);
        QCOMPARE(analysis.ballots[0].medianSeconds, 3.0);
    }
};

ATRIALAB_SUITE(RatingResultsTest);

} // namespace atrialab::rating

#include "rating_results_test.moc"
