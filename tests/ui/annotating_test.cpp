#include "io/study/review_store.h"
#include "ui/window_driver.h"
#include "ui/workspaces/mapping/annotate/track_timeline.h"

#include <csignal>
#include <future>

namespace atrialab {

class AnnotatingTest : public WindowDriver {
    Q_OBJECT

    std::vector<Annotation> onDisk() const { return readReview(studyPath(), "fibmap").annotations; }
    QStringList authorsShown() const {
        QStringList authors;
        for (const ShownTrack& shown : find<TrackEditor>()->tracks())
            authors << QString::fromStdString(shown.track->author);
        authors.sort();
        return authors;
    }

    void placeAt(const Vec3& place) const {
        QTest::mouseDClick(window->windowHandle(), Qt::LeftButton, {}, pixelOf(place));
    }

    /// Leaves the button down.
    void drag(const Vec3& from, const Vec3& to) const {
        QTest::mousePress(window->windowHandle(), Qt::LeftButton, {}, pixelOf(from));
        QTest::mouseMove(window->windowHandle(), (pixelOf(from) + pixelOf(to)) / 2);
        QTest::mouseMove(window->windowHandle(), pixelOf(to));
    }
    void letGo(const Vec3& at) const {
        QTest::mouseRelease(window->windowHandle(), Qt::LeftButton, {}, pixelOf(at));
    }

private slots:
    void init() {
        showWindow();
        open(rotorStudy());
    }
    void cleanup() { window.reset(); }

    void aSingularityIsPlacedAndDraggedAcrossFrames() {
        beginAs("A");
        placeAt(onTop(15, 0));
        press(Qt::Key_Period, {}, 10);
        drag(onTop(15, 0), onTop(15, 10));
        press(Qt::Key_Period);
        letGo(onTop(15, 10));
        const Annotation track = onDisk().at(0);
        QCOMPARE(std::ssize(track.keys), 3);
        QCOMPARE(track.endS(), 0.11);
        VERIFY_NEAR((track.keys[0].position - onTop(15, 0)).norm(), 0, 0.7);
        VERIFY_NEAR(track.positionAt(0.05).y(), 5, 0.7);
        QCOMPARE(view().legend().viewpoint.side, Vec3(0, 0, 1));

        press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(std::ssize(onDisk().at(0).keys), 1);
        press(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(onDisk().empty());
        press(Qt::Key_Z, Qt::ControlModifier | Qt::ShiftModifier, 2);
        QVERIFY(onDisk() == std::vector{track});
    }

    void theKeyboardAloneDrawsATrack() {
        beginAs("A");
        press(Qt::Key_Right, {}, 5);
        press(Qt::Key_N);
        press(Qt::Key_C);
        press(Qt::Key_Period, {}, 4);
        press(Qt::Key_Up, {}, 3);
        press(Qt::Key_K);
        press(Qt::Key_Left, Qt::ShiftModifier, 2);
        press(Qt::Key_T);
        type("=1+1, a note.");
        press(Qt::Key_Return);
        const Annotation track = onDisk().at(0);
        QCOMPARE(track.charge, -1);
        QCOMPARE(track.note, "=1+1, a note.");
        QCOMPARE(track.endS(), 0.04);
        VERIFY_NEAR((track.keys.at(0).position - onTop(10, 0)).norm(), 0, 0.7);
        VERIFY_NEAR((track.keys.at(1).position - onTop(8, 6)).norm(), 0, 0.7);

        press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(onDisk().at(0).note, "");
        press(Qt::Key_PageUp);
        press(Qt::Key_Delete);
        QCOMPARE(onDisk().at(0).startS(), 0.04);
        press(Qt::Key_Delete, Qt::ShiftModifier);
        QVERIFY(onDisk().empty());
    }

    void detectedTracksAreAcceptedRejectedSplitAndMerged() {
        beginAs("A");
        for (const Qt::Key key : {Qt::Key_X, Qt::Key_R, Qt::Key_X, Qt::Key_A})
            press(key);
        QCOMPARE(authorsShown().join(' '), "A A");
        QCOMPARE(onDisk().at(0).standing, Standing::Rejected);
        QVERIFY(becomesIdle());
        QCOMPARE(textOf("agreement"),
                 "Precision 1.00 (200 of 200), recall 0.50 (200 of 400), mean distance 0.0 mm.");

        const Annotation accepted = onDisk().at(1);
        goToFrame(80);
        press(Qt::Key_S);
        QCOMPARE(onDisk().at(1).endS(), 0.79);
        QCOMPARE(onDisk().at(2).startS(), 0.8);
        press(Qt::Key_M);
        auto* timeline = find<TrackTimeline>();
        QTest::mouseClick(timeline->viewport(), Qt::LeftButton, {},
                          timeline->barOf(accepted.id()).center().toPoint());
        VERIFY_NEAR(find<QSlider>("scrubber")->value(), 40, 1);
        press(Qt::Key_M);
        QCOMPARE(std::ssize(onDisk()), 2);
        QVERIFY(onDisk().at(1).keys == accepted.keys);
    }

    void nothingIsMarkedWithoutANameOrInAnothersName() {
        press(Qt::Key_F4);
        press(Qt::Key_N);
        VERIFY_CONTAINS(textOf("annotateMessage"), "Enter your name");
        beginAs("A");
        placeAt(onTop(15, 0));
        const auto before = onDisk();
        beginAs("B");
        drag(onTop(15, 0), onTop(15, 10));
        letGo(onTop(15, 10));
        VERIFY_CONTAINS(textOf("annotateMessage"), "Only A can change");
        press(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(onDisk() == before && before.size() == 1);
    }

    void aBlindAnnotatorSeesNeitherTheDetectorNorOthersEvenAfterARestart() {
        storeEdit(studyPath(), "fibmap",
                  {{{{"B", "1", 1, {{0, onTop(0, 15)}}}}, {{"B", Decision::Rejected}}}});
        QTRY_COMPARE_WITH_TIMEOUT(authorsShown().join(' '), "B detector detector", 30'000);
        beginAs("A");
        VERIFY_CONTAINS(textOf("verdicts"), "rejected");
        chooseLayer("Singularity density");
        click("blindToDetector");
        click("blindToOthers");
        for (int start = 0; start < 2; ++start) {
            QVERIFY(becomesIdle());
            QCOMPARE(authorsShown(), QStringList());
            QCOMPARE(view().legend().colouring->title(), "fibmap: Phase");
            QCOMPARE(find<QComboBox>("layer")->findText("Singularity density"), -1);
            VERIFY_CONTAINS(textOf("trackSummary"), "Hidden");
            QVERIFY(!textOf("verdicts").contains("rejected") &&
                    !textOf("agreement").contains("recall"));
            const Path path = studyPath();
            window = std::make_unique<MainWindow>(scratch->qPath("studies"));
            window->show();
            openFile(path);
        }
    }

    void aChangeThatTheDiskRefusesIsNotShown() {
        beginAs("A");
        scratch->write("case.h5.edits", "a file in the folder's place");
        press(Qt::Key_N);
        VERIFY_CONTAINS(textOf("failure"), "That change was not made");
        QVERIFY(!authorsShown().contains("A"));
    }

    void annotatingGoesOnWhileAWriterHoldsTheStudyAndAJobReplacesTheMap() {
        beginAs("A");
        std::promise<void> locked;
        std::promise<void> annotated;
        [[maybe_unused]] const auto writer =
            std::async(std::launch::async, [&, path = studyPath()] {
                changeStudy(path, [&](const Hdf5Group& /*root*/) {
                    locked.set_value();
                    annotated.get_future().wait();
                });
            });
        locked.get_future().wait();
        window->session().runAgain({}, {});
        placeAt(onTop(15, 0));
        annotated.set_value();
        int steps = 0;
        for (; window->session().isBusy() && steps < 190; ++steps) {
            press(Qt::Key_Period);
            press(steps % 2 == 0 ? Qt::Key_Up : Qt::Key_Down, Qt::ShiftModifier);
            QTest::qWait(50);
        }
        QVERIFY(becomesIdle());
        QCOMPARE(textOf("failure"), "");
        QCOMPARE_GT(steps, 1);
        QVERIFY(window->session().viewModel()->map()->provenance.contains("version"));
        QCOMPARE(std::ssize(onDisk().at(0).keys), steps + 1);
        QVERIFY(window->session().book().review()->annotations == onDisk());
    }

    /// Runs again in a process of its own, which is the one that dies.
    void aKillInMidDragLosesNothing() {
        if (!victimFile().empty()) {
            openFile(victimFile());
            scratch.reset();
            beginAs("A");
            placeAt(onTop(15, 0));
            press(Qt::Key_Period, {}, 5);
            drag(onTop(15, 0), onTop(15, 10));
            std::raise(SIGKILL);
        }
        const Path study = scratch->write("killed.h5", readBytes(studyPath()));
        window->hide();
        QProcess child;
        startVictim(child, "annotating_test", study);
        QVERIFY(child.waitForFinished(jobLimitMs));
        QCOMPARE(child.exitStatus(), QProcess::CrashExit);

        window->show();
        openFile(study);
        const Annotation track = window->session().book().review()->annotations.at(0);
        QCOMPARE(track.endS(), 0.05);
        VERIFY_NEAR((track.keys.at(1).position - onTop(15, 10)).norm(), 0, 0.7);
        // After a pause, the study alone holds it.
        QTRY_VERIFY_WITH_TIMEOUT(!exists(scratch->path("killed.h5.edits")), 30'000);
        QVERIFY(onDisk() == std::vector{track});
    }
};

ATRIALAB_SUITE(AnnotatingTest);

} // namespace atrialab

#include "annotating_test.moc"
