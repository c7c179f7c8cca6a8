#include "mapping/layers/agreement_findings.h"
#include "mapping/layers/group_comparison.h"
#include "mapping/phase/phase.h"
#include "support/samples.h"
#include "support/suite.h"

namespace atrialab {

class AnnotatorsTest : public QObject {
    Q_OBJECT

    /// 100 mm square, for six seconds at 100 Hz.
    const SurfaceMap map_{
        .mesh = sheet(11, 11, 10), .timeline = {100}, .values = Frames::Zero(600, 121)};

    static Annotation still(const char* author, const char* name, double x, double fromS,
                            double untilS, int charge = 1) {
        return {author, name, charge, {{fromS, {x, 50, 0}}, {untilS, {x, 50, 0}}}};
    }

    AgreementFindings findings(const Review& review, const Coverages& coverages = {}) const {
        return {{"A", review, coverages, map_}, {"B", review, coverages, map_}, map_.mesh, 10};
    }

private slots:
    void onlyTheCommonStretchCounts() {
        const Review review{{still("A", "1", 20, 1, 2.39), still("B", "1", 22, 0, 5.99)}};
        QCOMPARE(findings(review).byFrame.recall(), 1.0);
        QCOMPARE(findings(review).seconds, 1.4);
        const AgreementFindings recorded = findings(review, {{"A", fingerprintOf(map_), 0, 2.79}});
        QCOMPARE(recorded.byFrame.recall(), 0.5);
        // Cohen's table: both, only B, and neither, among 280 frames of 100 / π cells.
        const double all = 280 * 100 / pi;
        const double expected = (140 * 280 + (all - 140) * (all - 280)) / all / all;
        VERIFY_NEAR(recorded.kappa(), ((all - 140) / all - expected) / (1 - expected), 1e-9);
    }

    void tracksAndChargesAreCountedApart() {
        const AgreementFindings found =
            findings({{still("A", "1", 20, 0, 0.99), still("A", "2", 60, 0, 0.99),
                       still("B", "1", 21, 0, 0.99), still("B", "2", 61, 0, 0.99, -1),
                       still("B", "3", 90, 0, 0.2)}});
        QCOMPARE(found.sharedTracks(false), (std::pair<Index, Index>(1, 2)));
        QCOMPARE(found.sharedTracks(true), (std::pair<Index, Index>(1, 3)));
        VERIFY_CONTAINS(found.detailsInWords().c_str(),
                        "In 100 more marks only the charge differs");
    }

    void aConsensusKeepsWhatMostMarked() {
        const Review review{
            {still("A", "1", 20, 0, 1), still("B", "1", 24, 0, 1), still("C", "1", 80, 0, 1)}};
        const auto tracks =
            consensusOf({{"A", review, {}, map_}, {"B", review, {}, map_}, {"C", review, {}, map_}},
                        Projector(map_.mesh), 10);
        QCOMPARE(tracks.size(), 1U);
        QCOMPARE(tracks[0].keys.size(), 101U);
        VERIFY_NEAR(tracks[0].keys[50].position.x(), 22, 1e-4);
    }

    void twoSpellingsBecomeOnePersonAndNoTrackIsLost() {
        Review review{{still("AB", "1", 20, 0, 1), still("ab", "1", 60, 0, 1)}};
        QCOMPARE(namesakeOf("ab", review.authors()), "AB");
        review.apply(mergeAuthors(review, "ab", "AB"));
        QCOMPARE(review.authors().size(), 1U);
        QCOMPARE(review.tracksOf("AB").size(), 2U);
    }

    void chargeFollowsThePhase() {
        SurfaceMap map = mapOf(sphere(3), rotorPair, 1);
        analysePhase(map);
        QCOMPARE(chargeAround(map, 50, {1, 1, 30}), 1);
        QCOMPARE(chargeAround(map, 50, {1, 1, -30}), -1);
        QVERIFY(!chargeAround(map, 50, {30, 0, 0}));
    }

    void theRankTestCountsEveryDeal() {
        VERIFY_NEAR(rankTestP({{1, 2, 3}, {4, 5, 6}}), 2.0 / 20, 1e-12);
        VERIFY_NEAR(rankTestP({{1, 2}, {3, 4}, {5, 6}}), 6.0 / 90, 1e-12);
        QCOMPARE(rankTestP({{1, 1}, {1, 1, 1}}), 1.0);
        QVERIFY(std::isnan(rankTestP({{1, 2}})));
        // SciPy's mannwhitneyu, with method="exact".
        VERIFY_NEAR(rankTestP({{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12},
                               {4.5, 5.5, 6.5, 7.5, 8.5, 9.5, 10.5, 11.5, 12.5, 13.5, 14.5, 15.5}}),
                    0.0387, 0.003);
        QCOMPARE(middleOf({1, 2, 4, 9}), 3.0);
    }
};

ATRIALAB_SUITE(AnnotatorsTest);

} // namespace atrialab

#include "annotators_test.moc"
