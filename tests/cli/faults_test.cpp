#include "base/random.h"
#include "cli/program.h"
#include "denoise/simulated_beats.h"
#include "io/shipped_models.h"
#include "io/study/review_store.h"
#include "io/study/study_file.h"
#include "io/temporary_folder.h"
#include "support/signal_files.h"
#include "support/vendor_files.h"
#include "support/written_files.h"

#include <QDir>
#include <QElapsedTimer>
#include <QThread>

namespace atrialab {

class FaultsTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Scratch> scratch_;

    /// Starts the job, and waits until it has made a file in `folder` that was not there before.
    bool startUntilItWrites(QProcess& job, const QString& words, const QString& folder) const {
        const QStringList before = filesIn(*scratch_, folder);
        startCli(job, *scratch_, words);
        while (std::ranges::all_of(filesIn(*scratch_, folder),
                                   [&](const QString& name) { return before.contains(name); }))
            if (job.waitForFinished(0))
                return false;
        return true;
    }

private slots:
    void init() {
        scratch_ = std::make_unique<Scratch>();
        create_directory(scratch_->path("lab"));
        create_directory(scratch_->path("tmp"));
        writePlainCase(*scratch_, sphere(3), rotorPair, 4, 6);
        VERIFY_RUNS(*scratch_, importPlainCase);
    }

    /// Half of the moments lie anywhere in the job, and half within its writing.
    void jobsKilledAtRandomMomentsLeaveTheStudyWhole() {
        const Path study = scratch_->path("lab/case.h5");
        copy_file(scratch_->path("case.h5"), study);
        scratch_->write("marks.csv", "time_s,track,x,y,z,charge,author\n0.1,1,0,0,30,1,A\n");
        const QStringList jobs{"impute lab/case.h5 --method kriging --name map",
                               "phase lab/case.h5", "annotations lab/case.h5 --import marks.csv",
                               "verdict lab/case.h5 --set accepted --author A"};
        QList<qint64> durationsUs;
        for (const QString& words : jobs) {
            QElapsedTimer clock;
            clock.start();
            VERIFY_RUNS(*scratch_, words);
            durationsUs << clock.nsecsElapsed() / 1000;
        }
        const Frames values = readStudy(study).maps.at(0).values;
        const Review review = readReview(study, "map");
        Random random(1);
        int interruptedWrites = 0;
        for (int kill = 0; kill < 100; ++kill) {
            const Index which = random.below(jobs.size());
            QProcess job;
            if (kill % 2 == 0) {
                startCli(job, *scratch_, jobs[which]);
                QThread::usleep(random.below(durationsUs[which]));
            } else if (startUntilItWrites(job, jobs[which], "lab")) {
                QThread::usleep(random.below(3000));
            }
            job.kill();
            job.waitForFinished();
            QVERIFY(readStudy(study).maps.at(0).values == values);
            QVERIFY(readReview(study, "map") == review);
            // Beside it, its edits and one unfinished copy.
            QCOMPARE_LE(filesIn(*scratch_, "lab").size(), 3);
            interruptedWrites += filesIn(*scratch_, "lab").size() > 1 ? 1 : 0;
            if (kill % 2 == 0)
                storeEdit(study, "map", {review});
        }
        QCOMPARE_GT(interruptedWrites, 0);
    }

    void aKilledImportsUnpackedFilesGoWithTheNextButALiveProgramsStay() {
        scratch_->write("case.zip", zipOfFolder(writeCartoExport(*scratch_)));
        const QByteArray usual = qgetenv("TMPDIR");
        const auto restore =
            qScopeGuard([&] { qputenv("TMPDIR", usual.isEmpty() ? "/tmp" : usual); });
        qputenv("TMPDIR", scratch_->path("tmp").c_str());
        const TemporaryFolder live;
        QProcess job;
        QVERIFY(startUntilItWrites(job, "import case.zip -o lab/first.h5", "tmp"));
        job.kill();
        job.waitForFinished();
        QCOMPARE(filesIn(*scratch_, "tmp").size(), 2);
        VERIFY_RUNS(*scratch_, "import case.zip -o lab/second.h5");
        QCOMPARE(filesIn(*scratch_, "tmp"), QStringList{live.path().filename().c_str()});
    }

    void jobsAtTheSameTimeKeepEachOthersMaps() {
        std::array<QProcess, 4> jobs;
        for (int index = 0; QProcess & job : jobs)
            startCli(job, *scratch_,
                     QString("impute case.h5 --method constant --name m%1").arg(++index));
        for (QProcess& job : jobs)
            QVERIFY(job.waitForFinished(-1) && job.exitCode() == 0);
        QCOMPARE(std::ssize(readStudy(scratch_->path("case.h5")).maps), 4);
    }

    void aMapThatCannotFitIsRefusedBeforeAnyWork() {
        writePlainCase(*scratch_, sphere(5), rotorPair, 600, 1000);
        VERIFY_RUNS(*scratch_, importPlainCase);
        QProcess job;
        job.setWorkingDirectory(scratch_->qPath());
        job.start("env", {"OMP_NUM_THREADS=1", "prlimit", "--as=3000000000",
                          QCoreApplication::applicationDirPath() + "/atrialab-cli", "--progress",
                          "json", "impute", "case.h5", "--nodes", "4000", "--all-frames"});
        QVERIFY(job.waitForFinished(-1));
        const QString messages = job.readAllStandardError();
        VERIFY_CONTAINS(messages, "600 s on 4000 nodes needs 3.8 GB");
        QVERIFY(!messages.contains("fraction"));
    }

    void damagedWeightsAreRefusedByName_data() {
        QTest::addColumn<QString>("command");
        QTest::newRow("fibmap.h5") << "impute case.h5 --model";
        QTest::newRow("denoiser.h5") << "denoise beats.h5 -o out.csv --model";
        QTest::newRow("ecg.h5") << "generate ecg --class NORM --count 1 -o out --model";
        QTest::newRow("ecg-evaluator.h5")
            << "generate ecg --class NORM --count 1 -o out --evaluator";
        QTest::newRow("bspm.h5") << "classify case.h5 --model";
        QTest::newRow("rhythm.h5") << "classify case.h5 --rhythm-model";
    }
    void damagedWeightsAreRefusedByName() {
        const QFETCH(QString, command);
        writeStudy(scratch_->path("beats.h5"), {.recordings = {exampleMapRecording()}});
        const std::string whole = readBytes(shippedModel(QTest::currentDataTag()));
        std::string changed = whole;
        for (std::size_t tenth = 1; tenth < 10; ++tenth)
            changed[whole.size() * tenth / 10] ^= 1;
        for (const std::string& bytes :
             {changed, whole.substr(0, whole.size() / 2), std::string()}) {
            scratch_->write("weights.h5", bytes);
            const ProgramRun run = runCli(*scratch_, command + " weights.h5");
            QCOMPARE(run.status, 1);
            VERIFY_CONTAINS(run.messages,
                            bytes.empty() ? "weights.h5" : "weights.h5: the file is damaged");
        }
    }
};

ATRIALAB_SUITE(FaultsTest);

} // namespace atrialab

#include "faults_test.moc"
