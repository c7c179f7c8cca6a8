#include "io/archive.h"
#include "io/contents.h"
#include "io/inspection.h"
#include "support/signal_files.h"
#include "support/suite.h"
#include "support/vendor_files.h"

namespace atrialab {

class ArchivesTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

    QString refusalOf(const std::string& bytes) const {
        return errorOf([&] { readAnything(scratch_.write("case.zip", bytes)); });
    }

private slots:
    void aZippedExportReadsAsItsFolderAndLeavesNothingBehind() {
        Path unpacked;
        {
            const Contents contents(
                scratch_.write("zipped", zipOfFolder(writeCartoExport(scratch_))));
            unpacked = contents.sources().at(0).path;
            QCOMPARE(contents.format(), "carto");
            QCOMPARE(contents.readAll({}).recordings.at(0).sampleCount(), 5500);
        }
        QVERIFY(!std::filesystem::exists(unpacked));
    }

    void notesAndTheFindersFilesAreNoSignals() {
        const Study study = readAnything(scratch_.write(
            "case.zip",
            zipFile({{"病例/README.txt", "Case 7\nRecorded in the morning, with a basket.\n"},
                     {"__MACOSX/._lab.txt", "1,2\n3,4\n"},
                     {"病例/lab.txt", labSystemText()},
                     {"病例/wall.obj", asObj(sphere(2))}})));
        QCOMPARE(std::ssize(study.recordings), 1);
        QCOMPARE(std::ssize(study.meshes), 1);
    }

    void aMessageNamesThePlaceInTheArchive() {
        VERIFY_CONTAINS(refusalOf(zipFile({{"day 1/s.csv", "time_s,A\n0,1\n1,x\n"}})),
                        "case.zip/day 1/s.csv: line 3");
    }

    void noMemberIsWrittenOutsideTheFolder() {
        const std::string outside = scratch_.path("escaped.csv");
        for (const std::string& name : {outside, "a/../../../.." + outside, "..\\.." + outside})
            VERIFY_CONTAINS(refusalOf(zipFile({{name, "time_s,A\n0,1\n1,2\n"}})),
                            "outside the archive's folder");
        QVERIFY(!std::filesystem::exists(outside));
    }

    void unpackingStopsAtItsBudget() {
        const Path zip = scratch_.write("zeros.zip", zipFile({{"a", std::string(600'000, '0')},
                                                              {"b", std::string(600'000, '0')}}));
        double budgetBytes = 1e6;
        VERIFY_CONTAINS(errorOf([&] { unpackArchive(zip, scratch_.path("zeros"), budgetBytes); }),
                        "expands beyond the limit");
        QCOMPARE_LE(std::filesystem::file_size(scratch_.path("zeros/b")), 400'000U);
    }

    void archivesNestOnlySoDeep() {
        std::string bytes = labSystemText();
        for (int depth = 1; depth <= 3; ++depth)
            QCOMPARE(refusalOf(bytes = zipFile({{"inner", bytes}})), "");
        VERIFY_CONTAINS(refusalOf(zipFile({{"inner", bytes}})), "nested deeper");
    }

    void aWorkbookSaysWhatToDo() {
        VERIFY_CONTAINS(refusalOf(zipFile({{"[Content_Types].xml", "<Types/>"}})),
                        "save the table as CSV");
    }
};

ATRIALAB_SUITE(ArchivesTest);

} // namespace atrialab

#include "archives_test.moc"
