#include "cli/program.h"
#include "io/hdf5/hdf5.h"
#include "io/study/review_store.h"
#include "io/study/study_edits.h"
#include "io/study/study_file.h"
#include "platform/descriptor.h"
#include "support/estimates.h"

#include <sys/file.h>

namespace atrialab {

class NothingLostTest : public QObject {
    Q_OBJECT

    const Review review_{.verdicts = {{"A", Decision::Accepted}}};

    static Study smallStudy() { return virtualPatientOf(mapOf(sphere(1), rotorPair, 0.6)); }

    Path writeReviewed(const Scratch& scratch) const {
        Path path = scratch.path("case.h5");
        writeStudy(path, smallStudy());
        recordEdit(path, "fibmap", {review_});
        return path;
    }

private slots:
    void aReviewedStudyIsKeptBeforeItIsWrittenAgain_data() {
        QTest::addColumn<QString>("command");
        QTest::newRow("import") << importPlainCase;
        QTest::newRow("simulate") << "simulate --rhythm sinus --seconds 0.1 --edge 1.5 -o case.h5";
        QTest::newRow("export") << "export signals.csv -o case.h5";
    }

    void aReviewedStudyIsKeptBeforeItIsWrittenAgain() {
        QFETCH(QString, command);
        const Scratch scratch;
        writePlainCase(scratch, sphere(2), rotorPair, 1, 3);
        const Path path = writeReviewed(scratch);
        const ProgramRun run = runCli(scratch, command);
        QCOMPARE(run.status, 0);
        VERIFY_CONTAINS(run.messages, "kept as case-kept-1.h5");
        QVERIFY(readReview(scratch.path("case-kept-1.h5"), "fibmap") == review_);
        QVERIFY(readReviews(path).empty());
        VERIFY_RUNS(scratch, command);
        QVERIFY(!exists(scratch.path("case-kept-2.h5")));
    }

    void nothingButAStudyIsWrittenOverAStudy() {
        const Scratch scratch;
        const Path path = writeReviewed(scratch);
        copy_file(path, scratch.path("other.h5"));
        const std::string before = readBytes(path);
        for (const char* command :
             {"phase other.h5 --singularities case.h5", "annotations other.h5 --export case.h5"})
            VERIFY_CONTAINS(runCli(scratch, command).messages, "would be lost");
        VERIFY_CONTAINS(errorOf([&] {
                            createHdf5(path, [](const Hdf5Group& root) {
                                root.set("format", "atrialab-model");
                            });
                        }),
                        "would be lost");
        QVERIFY(readBytes(path) == before);
    }

    void aMapNeverLandsInAStudyThatReplacedItsOwn() {
        const Scratch scratch;
        Study study = smallStudy();
        const SurfaceMap map = study.maps.back();
        study.recordings[0].id = "another";
        study.maps.clear();
        writeStudy(scratch.path("case.h5"), study);
        VERIFY_CONTAINS(errorOf([&] { storeMap(scratch.path("case.h5"), map); }), "was replaced");
        QVERIFY(readStudy(scratch.path("case.h5")).maps.empty());
    }

    void aStudyThatAScriptHasOpenForWritingIsLeftAlone() {
        const Scratch scratch;
        const Path path = writeReviewed(scratch);
        const Descriptor script(path, O_RDWR);
        QCOMPARE(::flock(script.number(), LOCK_EX), 0); // As h5py does.
        VERIFY_CONTAINS(runCli(scratch, "rename case.h5 --map fibmap --to other").messages,
                        "open for writing");
        QVERIFY(script.isStill(path));
    }

    void aSavedStudyKeepsItsGroup() {
        const Scratch scratch;
        const Path path = writeReviewed(scratch);
        constexpr gid_t lab = 4321;
        if (::chown(path.c_str(), static_cast<uid_t>(-1), lab) != 0)
            QSKIP("only root may give a file any group");
        struct stat edit = {};
        ::stat(recordEdit(path, "fibmap", {review_}).c_str(), &edit);
        foldEdits(path);
        struct stat saved = {};
        ::stat(path.c_str(), &saved);
        QCOMPARE(saved.st_gid, lab);
        QCOMPARE(edit.st_gid, lab);
    }

    void standardOutputGoesOnWhereALogIs() {
        const Scratch scratch;
        writeReviewed(scratch);
        scratch.write("log.csv", "earlier\n");
        QProcess process;
        process.setStandardOutputFile(scratch.qPath("log.csv"), QIODevice::Append);
        startCli(process, scratch, "annotations case.h5 --export /dev/stdout");
        QVERIFY(process.waitForFinished(-1));
        QVERIFY(readBytes(scratch.path("log.csv")).starts_with("earlier\ntime_s,track,"));
    }

    void aFlippedBitAmongTheTextsGivesAMessageOrChangesNone() {
        const Scratch scratch;
        const Path path = scratch.path("case.h5");
        writeStudy(path, smallStudy());
        const auto textsOf = [&] {
            std::map<std::string, std::uint64_t> texts;
            readHdf5(path,
                     [&](const Hdf5Group& root) { texts = root.child("maps").textFingerprints(); });
            return texts;
        };
        const auto sound = textsOf();
        const std::string bytes = readBytes(path);
        const std::size_t heap = bytes.find("GCOL");
        int messages = 0;
        for (std::size_t place = heap; place < heap + 1400; place += 3) {
            std::string damaged = bytes;
            damaged[place] = static_cast<char>(damaged[place] ^ (1U << place % 8));
            scratch.write("case.h5", damaged);
            bool warned = false;
            if (!errorOf([&] { warned = !readStudy(path).warnings.empty(); }).isEmpty() || warned)
                ++messages;
            else
                QVERIFY2(textsOf() == sound, qPrintable(QString::number(place - heap)));
        }
        QCOMPARE_GT(messages, 100);
    }

    void recordsOfOtherSettingsAreKept() {
        const Scratch scratch;
        const QString generate =
            "generate ecg --class NORM --count 1 --sampler-steps 2 -o ecgs --heart-rate ";
        VERIFY_RUNS(scratch, generate + "60");
        VERIFY_RUNS(scratch, generate + "60");
        QVERIFY(!exists(scratch.path("ecgs-kept-1")));
        const Path record = std::filesystem::directory_iterator(scratch.path("ecgs"))->path();
        const std::string first = readBytes(record);
        VERIFY_CONTAINS(runCli(scratch, generate + "90").messages, "ecgs-kept-1");
        QVERIFY(readBytes(scratch.path("ecgs-kept-1") / record.filename()) == first);
    }
};

ATRIALAB_SUITE(NothingLostTest);

} // namespace atrialab

#include "nothing_lost_test.moc"
