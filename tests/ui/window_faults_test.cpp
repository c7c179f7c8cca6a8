#include "cli/rating_samples.h"
#include "io/study/review_store.h"
#include "rating/files/answers.h"
#include "support/written_files.h"
#include "ui/window_driver.h"

#include <csignal>

namespace atrialab {

class WindowFaultsTest : public WindowDriver {
    Q_OBJECT

    static constexpr int killsOfEachKind = 50;

    /// In the victim, once the window shows that this much is stored.
    static void confirm(std::ptrdiff_t count) {
        fmt::print("confirmed {}\n", count);
        std::fflush(stdout);
    }

    /// Kills a victim up to `mostMs` after its first confirmation, and returns its last one.
    int confirmedBeforeAKill(const Path& file, int mostMs) {
        QProcess victim;
        startVictim(victim, "window_faults_test", file);
        QByteArray said;
        while (!said.contains("confirmed ") && victim.waitForReadyRead(jobLimitMs))
            said += victim.readAll();
        QThread::usleep(random_.below(1000 * mostMs));
        victim.kill();
        victim.waitForFinished();
        said += victim.readAll();
        return said.contains("confirmed ")
                   ? said.sliced(said.lastIndexOf("confirmed ") + 10).split('\n')[0].toInt()
                   : -1;
    }

    /// Gives the next question this answer.
    static void answerWith(QMessageBox::StandardButton button) {
        QTimer::singleShot(0, [button] {
            qobject_cast<QMessageBox*>(QApplication::activeModalWidget())->button(button)->click();
        });
    }

    Random random_{1};

private slots:
    void init() { showWindow(); }
    void cleanup() { window.reset(); }

    void killsAtRandomMomentsLoseNoAnnotation() {
        if (!victimFile().empty()) {
            openFile(victimFile());
            beginAs("A");
            while (true) {
                press(Qt::Key_N);
                confirm(std::ssize(window->session().book().review()->annotations));
                QThreadPool::globalInstance()->start([] { foldEdits(victimFile()); });
                QTest::qWait(1);
            }
        }
        window->hide();
        const Study original = virtualPatientOf(mapOf(sphere(2), rotorPair, 1));
        const Path study = scratch->write("lab/case.h5", "");
        writeStudy(study, original);
        int before = 0;
        for (int kill = 0; kill < killsOfEachKind; ++kill) {
            const int confirmed = confirmedBeforeAKill(study, 150);
            QCOMPARE_GT(confirmed, std::exchange(before, confirmed));
            QCOMPARE_GE(std::ssize(readReview(study, "fibmap").annotations), confirmed);
            QVERIFY(readStudy(study).maps.at(1).values == original.maps[1].values);
            // Beside it, its edits and one unfinished copy.
            QCOMPARE_LE(filesIn(*scratch, "lab").size(), 3);
        }
    }

    void killsAtRandomMomentsLoseNoRating() {
        if (!victimFile().empty()) {
            window->showQuestionnaire(victimFile().c_str(), "made-up");
            for (int answered = 1;; ++answered) {
                press(Qt::Key_S);
                confirm(std::min(answered, 20));
                QTest::qWait(1);
            }
        }
        window->hide();
        const rating::Sealed sealed = sealedEcgs(*scratch, {.count = 20, .seed = 1});
        const rating::Pack& pack = sealed.pack;
        create_directory(scratch->path("rater"));
        writeSealed(sealed, scratch->path("rater/pack.h5"), scratch->path("key.json"));
        const Path answers = scratch->path("rater") / rating::answersFileName(pack.id, "made-up");
        for (int kill = 0; kill < killsOfEachKind; ++kill) {
            std::filesystem::remove(answers);
            const int confirmed = confirmedBeforeAKill(scratch->path("rater/pack.h5"), 150);
            QCOMPARE_GT(confirmed, 0);
            QCOMPARE_GE(std::ranges::count_if(
                            readAnswers(answers, pack.id, pack.questionnaire, 20).responses,
                            [&](const rating::Response& response) {
                                return pack.questionnaire.isComplete(response.choices);
                            }),
                        confirmed);
            // The pack, the answers, their lock and one unfinished copy.
            QCOMPARE_LE(filesIn(*scratch, "rater").size(), 4);
        }
    }

    void twoWindowsOnOneStudyKeepAndShowEachOthersWork() {
        open(rotorStudy());
        beginAs("A");
        press(Qt::Key_N);
        const Path study = studyPath();
        const auto first = std::move(window);
        const auto folder = std::move(scratch);
        showWindow();
        openFile(study);
        beginAs("B");
        press(Qt::Key_N);
        QVERIFY(readReview(study, "fibmap").authors() == (std::vector<std::string>{"A", "B"}));
        QTRY_COMPARE_WITH_TIMEOUT(first->session().book().review()->authors().size(), 2U,
                                  jobLimitMs);
        window.reset();
    }

    void closingInMidJobAsksAndThenLeavesNoJobBehind() {
        open(rotorStudy());
        const Path study = studyPath();
        const std::string before = readBytes(study);
        window->session().createVirtualPatient();
        QTRY_VERIFY_WITH_TIMEOUT(find<QProgressBar>()->value() > 0, jobLimitMs);
        const auto job = static_cast<pid_t>(find<Job>()->findChild<QProcess*>()->processId());
        answerWith(QMessageBox::No);
        QVERIFY(!window->close());
        QCOMPARE(::kill(job, 0), 0);
        answerWith(QMessageBox::Yes);
        QVERIFY(window->close());
        window.reset();
        QCOMPARE(::kill(job, 0), -1);
        QVERIFY(readBytes(study) == before);
    }

    void aDamagedStudyIsReportedAndTheOpenOneStays() {
        open(rotorStudy());
        const std::string whole = readBytes(studyPath());
        window->session().open(
            {scratch->write("cut.h5", whole.substr(0, whole.size() / 2)).c_str()});
        QVERIFY(becomesIdle());
        VERIFY_CONTAINS(textOf("failure"), "cut.h5");
        QCOMPARE(studyPath(), scratch->path("case.h5"));
    }
};

ATRIALAB_SUITE(WindowFaultsTest);

} // namespace atrialab

#include "window_faults_test.moc"
