#include "cli/program.h"
#include "io/study/review_store.h"
#include "io/study/study_file.h"
#include "io/tables/manifest.h"

#include <QRegularExpression>

namespace atrialab {

class BatchTest : public QObject {
    Q_OBJECT

    static constexpr const char* heading = "case,mesh,signals,electrodes,signal_type\n";
    static constexpr const char* files = "mesh.obj,signals.csv,electrodes.csv,potential\n";
    static constexpr const char* quickBatch = "batch manifest.csv --method kriging --no-report";

    static QStringList rowsOf(const Scratch& scratch, const std::string& output) {
        return QString::fromStdString(readBytes(scratch.path(output + "/cases.csv"))).split('\n');
    }

private slots:
    void aFailedCaseStopsNoOtherAndOnlyItIsRunAgain() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), rotorPair, 2, 3);
        scratch.write("manifest.csv",
                      fmt::format("{}lost,mesh.obj,late.csv,electrodes.csv,potential\n=Müller 1,{}",
                                  heading, files));
        const ProgramRun first = runCli(scratch, quickBatch, {"-o", "out"});
        QCOMPARE(first.status, 1);
        VERIFY_CONTAINS(first.messages, "1 of 2 cases failed");
        VERIFY_CONTAINS(rowsOf(scratch, "out").value(1),
                        QRegularExpression("^lost,failed,.*<signals>: there is no"));
        VERIFY_CONTAINS(first.messages, "late.csv");
        for (const char* result :
             {"out/cases.csv", "out/lost/batch.json", "out/=Müller 1/batch.json"})
            QVERIFY2(readBytes(scratch.path(result)).find(".obj") == std::string::npos &&
                         readBytes(scratch.path(result)).find("late") == std::string::npos,
                     result);
        VERIFY_CONTAINS(rowsOf(scratch, "out").value(2),
                        QRegularExpression(R"(^'=Müller 1,done,imputed[^,]*,[\d.]+,[\d.]+,2,)"));

        const Path mapped = scratch.path("out/=Müller 1/case.h5");
        const auto written = last_write_time(mapped);
        copy_file(scratch.path("signals.csv"), scratch.path("late.csv"));
        VERIFY_RUNS(scratch, quickBatch, {"-o", "out"});
        VERIFY_CONTAINS(rowsOf(scratch, "out").value(1), "lost,done,");
        QVERIFY(last_write_time(mapped) == written);
    }

    void otherSettingsMapAgainButOtherFilesNeverReplaceAStudy() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), rotorPair, 2, 3);
        scratch.write("manifest.csv", fmt::format("{}a,{}", heading, files));
        VERIFY_RUNS(scratch, "batch manifest.csv --method constant -o out");
        QVERIFY(readBytes(scratch.path("out/a/report.pdf")).starts_with("%PDF"));
        VERIFY_RUNS(scratch, quickBatch, {"-o", "out"});
        QCOMPARE(readStudy(scratch.path("out/a/case.h5")).maps.size(), 2U);
        QVERIFY(!exists(scratch.path("out/a/report.pdf")));

        const std::string study = readBytes(scratch.path("out/a/case.h5"));
        scratch.write("manifest.csv", "case,path\na,another.zip\n");
        VERIFY_CONTAINS(runCli(scratch, quickBatch, {"-o", "out"}).messages, "another row");
        std::filesystem::remove(scratch.path("out/a/batch.json"));
        VERIFY_CONTAINS(runCli(scratch, quickBatch, {"-o", "out"}).messages, "no batch made");
        QVERIFY(readBytes(scratch.path("out/a/case.h5")) == study);
    }

    void aStudyMadeByHandInAFailedCasesFolderIsNeverReplaced() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), rotorPair, 2, 3);
        scratch.write("manifest.csv",
                      fmt::format("{}a,mesh.obj,late.csv,electrodes.csv,potential\n", heading));
        QCOMPARE(runCli(scratch, quickBatch, {"-o", "out"}).status, 1);
        VERIFY_RUNS(scratch, importPlainCase);
        storeEdit(scratch.path("case.h5"), "kriging", {{.verdicts = {{"A", Decision::Unsure}}}});
        copy_file(scratch.path("case.h5"), scratch.path("out/a/case.h5"));
        copy_file(scratch.path("signals.csv"), scratch.path("late.csv"));
        VERIFY_CONTAINS(runCli(scratch, quickBatch, {"-o", "out"}).messages, "no batch made");
        QVERIFY(readBytes(scratch.path("out/a/case.h5")) == readBytes(scratch.path("case.h5")));
    }

    void aStudysCopyHasItsNewestVerdicts() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), rotorPair, 2, 3);
        VERIFY_RUNS(scratch, importPlainCase);
        const Review review{.verdicts = {{"A", Decision::Unsure}}};
        recordEdit(scratch.path("case.h5"), "earlier", {review});
        scratch.write("manifest.csv", "case,path\na,case.h5\n");
        VERIFY_RUNS(scratch, quickBatch, {"-o", "out"});
        QVERIFY(readReview(scratch.path("out/a/case.h5"), "earlier") == review);
    }

    void aShardLeavesTheOthersCasesWaiting() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), rotorPair, 2, 3);
        scratch.write("manifest.csv", fmt::format("{0}a,{1}b,{1}", heading, files));
        VERIFY_RUNS(scratch, quickBatch, {"-o", "out", "--shard", "2/2"});
        QVERIFY(rowsOf(scratch, "out").value(1).startsWith("a,waiting"));
        QVERIFY(rowsOf(scratch, "out").value(2).startsWith("b,done"));
        QCOMPARE(runCli(scratch, quickBatch, {"-o", "out", "--shard", "3/2"}).status, 2);
    }

    void aManifestFromASpreadsheetIsReadAndUnsafeNamesAreRefused() {
        const Scratch scratch;
        std::vector<std::string> warnings;
        const auto read = [&](const std::string& text) {
            scratch.write("manifest.csv", text);
            return readManifest(scratch.path("manifest.csv"), warnings);
        };
        const auto cases = read("\xEF\xBB\xBF"
                                "Case;Path;Rate (Hz);Note\r\n007;a b\\x.zip;2034,5;any\r\n");
        QCOMPARE(cases.at(0).name, "007");
        QCOMPARE(cases[0].files.at("path"), "a b/x.zip");
        QCOMPARE(cases[0].settings.at("rate"), "2034.5");
        const auto odd = read("case,path,signal_type\n# a remark\n# 3,x,Unipolar\nTotal,,\n");
        QCOMPARE(odd.size(), 1U);
        QCOMPARE(odd[0].name, "# 3");
        QCOMPARE(odd[0].settings.at("signal-type"), "unipolar");
        VERIFY_CONTAINS(errorOf([&] { read("case,path\n../up,x\n"); }), "cannot name");
        VERIFY_CONTAINS(errorOf([&] { read("case,path\na,x\na,y\n"); }), "listed twice");
    }
};

ATRIALAB_SUITE(BatchTest);

} // namespace atrialab

#include "batch_test.moc"
