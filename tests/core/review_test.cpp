#include "base/random.h"
#include "io/study/review_store.h"
#include "io/study/study_edits.h"
#include "io/study/study_file.h"
#include "io/tables/annotation_table.h"
#include "mapping/layers/agreement.h"
#include "support/samples.h"
#include "support/suite.h"

#include <thread>

namespace atrialab {

class ReviewTest : public QObject {
    Q_OBJECT

    static constexpr Timeline clock{100};

    /// Stays at (x, 10, 0) for these frames.
    static Annotation resting(const std::string& name, double x, Span frames, int charge = 1) {
        return {
            "A",
            name,
            charge,
            {{clock.timeS(frames.first), {x, 10, 0}}, {clock.timeS(frames.end - 1), {x, 10, 0}}}};
    }
    static Agreement agreementOf(const std::vector<Annotation>& candidate,
                                 const std::vector<Annotation>& reference) {
        return measureAgreement(candidate, reference, clock, {0, 100}, Projector(sheet(11, 11, 10)),
                                10);
    }
    QString refusalOf(const std::string& rows) const {
        return errorOf([&] {
            readAnnotationTable(
                scratch_.write("bad.csv", "time_s,track,x,y,z,charge,author,note\n" + rows), map_);
        });
    }

    Scratch scratch_;
    Path study_ = scratch_.path("case.h5");
    SurfaceMap map_ = mapOf(sphere(1), rotorPair, 1);

private slots:
    void init() { writeStudy(study_, {.maps = {map_}}); }

    void betweenKeyFramesATrackStaysOnTheWall() {
        const Annotation track{"A", "1", 1, {{0, {30, 0, 0}}, {0.1, {0, 30, 0}}}};
        const Annotation dense = frameByFrame(track, clock, Projector(sphere(5)));
        QCOMPARE(std::ssize(dense.keys), 11);
        VERIFY_NEAR((dense.keys[5].position - 30 * Vec3(1, 1, 0).normalized()).norm(), 0, 0.5);
    }

    void splittingAndMergingKeepEveryFrame() {
        const Annotation track{"A", "1", -1, {{0, {0, 0, 0}}, {0.2, {20, 0, 0}}}};
        const auto [before, after] = splitAt(track, clock, 5);
        QVERIFY(before.frames(clock) == (Span{0, 5}) && after.frames(clock) == (Span{5, 21}));
        const Annotation whole = merged(after, before);
        for (Index frame = 0; frame <= 20; ++frame)
            VERIFY_NEAR(whole.positionAt(clock.timeS(frame)).x(), frame, 1e-9);
        VERIFY_CONTAINS(errorOf([&] { splitAt(track, clock, 0); }), "second part");
        VERIFY_CONTAINS(errorOf([&] { merged(track, resting("2", 0, {30, 40})); }), "opposite");
        VERIFY_CONTAINS(errorOf([&] { merged(track, resting("2", 0, {3, 9}, -1)); }), "same time");
    }

    void anyEditsCanBeTakenBack() {
        Random random(5);
        Review review;
        for (int step = 0; step < 200; ++step) {
            const ReviewEdit edit{
                {{resting(std::to_string(random.below(6)), random.uniform(), {0, 9})}},
                {{"A", std::to_string(random.below(6))}}};
            Review undone = review;
            undone.apply(edit);
            undone.apply(review.inverseOf(edit));
            QVERIFY(std::ranges::is_permutation(undone.annotations, review.annotations));
            review.apply(edit);
        }
    }

    void agreementCountsFramesOfEqualChargeWithinTheTolerance() {
        const Agreement agreement = agreementOf(
            {resting("1", 23, {10, 30}), resting("2", 60, {0, 10}, -1), resting("3", 71, {0, 10})},
            {resting("1", 20, {0, 20}), resting("2", 60, {0, 30})});
        QCOMPARE(agreement.precision(), 10.0 / 40);
        QCOMPARE(agreement.recall(), 10.0 / 50);
        VERIFY_NEAR(agreement.meanDistanceMm(), 3, 1e-6);
        VERIFY_CONTAINS(agreementOf({}, {resting("1", 20, {0, 20})}).inWords().c_str(),
                        "Precision undefined, recall 0.00");
    }

    void theNearestPairDoesNotCostAMatch() {
        const Agreement agreement =
            agreementOf({resting("1", 20, {0, 2}), resting("2", 29, {0, 2})},
                        {resting("1", 21, {0, 2}), resting("2", 12, {0, 2})});
        QCOMPARE(agreement.recall(), 1.0);
        VERIFY_NEAR(agreement.meanDistanceMm(), 8, 1e-6);
    }

    void anyNoteComesBackAndNoneIsAFormula() {
        const std::vector<std::string> notes{"=1+1",  "+x",        "-",         "@SUM(A1)",
                                             "'=1+1", "'tis",      "a,\"b\";c", "ü 研究",
                                             "NA",    "two\nlines"};
        std::vector<Annotation> tracks;
        for (const std::string& note : notes) {
            tracks.push_back(resting(std::to_string(tracks.size()), -1.0 / 3, {3, 8}, -1));
            tracks.back().note = note;
            tracks.back().author = "=A";
            tracks.back().imported = true;
        }
        tracks[0].note = "";
        tracks[0].keys[1].note = notes[0];
        writeAnnotationTable(scratch_.path("marks.csv"), tracks);
        const QString text = readBytes(scratch_.path("marks.csv")).c_str();
        VERIFY_CONTAINS(text, ",-1,'=A,'=1+1\n");
        QVERIFY(!text.contains(",=") && !text.contains(",+") && !text.contains(",@"));
        QVERIFY(readAnnotationTable(scratch_.path("marks.csv"), map_) == tracks);
    }

    void aTracksNumberMayBeWrittenWithDecimals() {
        const auto tracks = readAnnotationTable(
            scratch_.write(
                "marks.csv",
                "time_s,track,x,y,z,charge\n0,7,0,0,0,1\n0.1,7.00,0,0,0,1.0\n0,7.10,0,0,0,1\n"),
            map_, "A");
        QCOMPARE(std::ssize(tracks), 2);
        QCOMPARE(std::ssize(tracks[0].keys), 2);
        QCOMPARE(tracks[1].name, "7.10");
    }

    void aBadRowIsRefusedWithItsLine() {
        VERIFY_CONTAINS(refusalOf("0.1,1,0,0,0,2,A,\n"), "line 2: the charge is 2");
        VERIFY_CONTAINS(refusalOf("100,1,0,0,0,1,A,\n"), "give times in seconds");
        VERIFY_CONTAINS(refusalOf("0.1,1,0,0,0,1,,\n"), "--author");
        VERIFY_CONTAINS(refusalOf("0.1,1,0,0,0,1,detector,\n"), "program's own");
        VERIFY_CONTAINS(refusalOf("0.1,1,0,0,0,1,A,\n0.2,1,0,0,0,-1,A,\n"),
                        "line 3: track 1 of A changes its charge");
        VERIFY_CONTAINS(refusalOf("0.1,1,0,0,0,1,A,\n0.1,1,5,0,0,1,A,\n"), "two different rows");
    }

    void anEditCountsBeforeAndAfterItIsFoldedIn() {
        const ReviewEdit edit{
            {{resting("1", 0.1, {0, 9})}, {{"A", Decision::Unsure, "Why ✓", "f"}}}};
        const std::string before = readBytes(study_);
        recordEdit(study_, "wave", edit);
        QVERIFY(readBytes(study_) == before);
        QVERIFY(readReview(study_, "wave") == edit.put);
        QVERIFY(readReview(study_, "other") == Review());
        foldEdits(study_);
        QVERIFY(!exists(scratch_.path("case.h5.edits")));
        QVERIFY(readReview(scratch_.write("moved.h5", readBytes(study_)), "wave") == edit.put);
    }

    void aKillInMidFoldOrAPowerCutLosesNothingElse() {
        recordEdit(study_, "wave", {{{resting("1", 1, {0, 9}), resting("2", 2, {0, 9})}}});
        const Path last = recordEdit(study_, "wave", {{{resting("1", 3, {0, 9})}}, {{"A", "2"}}});
        const std::string left = readBytes(last);
        foldEdits(study_);
        scratch_.write("case.h5.edits/" + last.filename().string(), left);
        scratch_.write("case.h5.edits/8000000000000000000-1.json", "");
        const Path unfinished =
            scratch_.write("case.h5.edits/8000000000000000001-1.partial", "{\"ma");
        QVERIFY(readReview(study_, "wave") == Review{{resting("1", 3, {0, 9})}});
        // The clock is now behind the newest pending edit.
        scratch_.write("case.h5.edits/8000000000000000002-1.json", left);
        last_write_time(unfinished, last_write_time(unfinished) - std::chrono::minutes(2));
        storeEdit(study_, "wave", {{{resting("1", 4, {0, 9})}}});
        QVERIFY(readReview(study_, "wave") == Review{{resting("1", 4, {0, 9})}});
        QVERIFY(!exists(unfinished.parent_path()));
    }

    void annotatorsAndJobsAtTheSameTimeLoseNothing() {
        {
            std::vector<std::jthread> workers;
            for (const char* author : {"A", "B", "C"}) {
                workers.emplace_back([&, author] {
                    for (int step = 0; step < 30; ++step) {
                        Annotation track = resting(std::to_string(step % 10), step, {0, 9});
                        track.author = author;
                        (step % 7 == 0 ? storeEdit(study_, "wave", {{{track}}})
                                       : void(recordEdit(study_, "wave", {{{track}}})));
                    }
                });
            }
            for (int run = 0; run < 5; ++run)
                storeMap(study_, map_);
        }
        const Review review = readReview(study_, "wave");
        QCOMPARE(std::ssize(review.annotations), 30);
        for (const Annotation& track : review.annotations)
            QCOMPARE(track.keys[0].position.x(), 20 + std::stod(track.name));
    }

    void aNewStudyDoesNotInheritPendingEdits() {
        recordEdit(study_, "wave", {{{resting("1", 1, {0, 9})}}});
        writeStudy(study_, {.maps = {map_}});
        QVERIFY(readReview(study_, "wave") == Review());
    }
};

ATRIALAB_SUITE(ReviewTest);

} // namespace atrialab

#include "review_test.moc"
