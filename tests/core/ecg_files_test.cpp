#include "core/ecg_samples.h"
#include "ecg/diagnosis_codes.h"
#include "ecg/ecg_folder.h"
#include "ecg/paper_layout.h"
#include "io/signals/signal_table.h"
#include "io/signals/wfdb.h"
#include "support/samples.h"
#include "support/suite.h"

namespace atrialab {

class EcgFilesTest : public QObject {
    Q_OBJECT

    static void writeRecord(const Scratch& scratch, const std::string& name,
                            const Recording& recording = FormulaHeart().recording()) {
        std::filesystem::create_directories(scratch.path(name).parent_path());
        writeWfdb(scratch.path(name + ".hea"), recording, ecgStepsPerMv);
    }

    static QString classesOf(const EcgFolder& folder) {
        QStringList words;
        for (const Ecg& ecg : folder.ecgs)
            words << QString::fromStdString(ecg.name + "=" +
                                            (ecg.diagnosis ? nameOf(*ecg.diagnosis) : ""));
        return words.join(' ');
    }

    static QString warningsOf(const EcgFolder& folder) {
        return QString::fromStdString(fmt::to_string(fmt::join(folder.warnings, "\n")));
    }

private slots:
    void anotherRateUnitAndOrderGiveTheSameEcg() {
        const FormulaHeart heart{.qrsWidthS = 0.02};
        for (const double rateHz : {257, 500, 1000}) {
            Recording recording = heart.recording(rateHz, 12);
            for (Channel& channel : recording.channels) {
                channel.samples *= 1000;
                channel.unit = "µV";
                channel.name = "ECG " + channel.name;
            }
            recording.channels = Random(1).shuffled(recording.channels);
            QCOMPARE_LE(largestDifference(ecgOf(recording).millivolts, heart.leads()), 0.01F);
        }
    }

    void anyTwoLimbLeadsGiveTheOthers() {
        for (int first = 0; first < 6; ++first) {
            for (int second = first + 1; second < 6; ++second) {
                Recording recording = FormulaHeart().recording();
                for (int lead = 5; lead >= 0; --lead)
                    if (lead != first && lead != second)
                        recording.channels.erase(recording.channels.begin() + lead);
                QCOMPARE_LE(largestDifference(ecgOf(recording).millivolts, FormulaHeart().leads()),
                            1e-5F);
            }
        }
    }

    void whatAFileLeavesUnsaidIsOnlyAssumedIfItFits() {
        Recording recording = FormulaHeart().recording();
        for (int number = 0; Channel & channel : recording.channels)
            channel = {fmt::format("ch{}", ++number), unknownUnit, {}, channel.samples};
        QCOMPARE(largestDifference(ecgOf(recording).millivolts, FormulaHeart().leads()), 0.0F);
        for (Channel& channel : recording.channels)
            channel.samples *= 1000;
        VERIFY_CONTAINS(errorOf([&] { ecgOf(recording); }), "give --unit");
        std::swap(recording.channels[2].samples, recording.channels[7].samples);
        VERIFY_CONTAINS(errorOf([&] { ecgOf(recording); }), "name the leads");
    }

    void cabrerasLeadIsTurnedBack() {
        Recording recording = FormulaHeart().recording();
        Channel& lead = named(recording.channels, "aVR", "lead");
        lead.name = "-aVR";
        lead.samples *= -1;
        QCOMPARE(largestDifference(ecgOf(recording).millivolts, FormulaHeart().leads()), 0.0F);
    }

    void mainsAboveHalfTheRateDoesNotFoldBack() {
        Recording recording = FormulaHeart().recording(250, 10);
        const Frames clean = ecgOf(recording).millivolts;
        for (Channel& lead : recording.channels)
            lead.samples +=
                signalOf([](double timeS) { return std::sin(2 * pi * 60 * timeS); }, 10, 250);
        QCOMPARE_LT((ecgOf(recording).millivolts - clean).middleRows(20, 960).cwiseAbs().maxCoeff(),
                    0.01F);
    }

    void aDeniedDiagnosisIsNoClass() {
        for (const char* label : {"no MI", "rule out MI", "MI excluded", "r/o MI", "MI?"})
            QVERIFY2(labelsIn(label).classes.empty(), label);
        QCOMPARE(labelsIn("LVH, no MI").onlyClass(), EcgClass::Hyp);
    }

    void unusableRecordsAreNamedAndSkipped() {
        const Scratch scratch;
        writeRecord(scratch, "good");
        writeRecord(scratch, "short", FormulaHeart().recording(100, 5));
        Recording lacking = FormulaHeart().recording();
        lacking.channels.pop_back();
        lacking.channels[8].samples.setZero();
        writeRecord(scratch, "lacking", lacking);
        Recording gapped = FormulaHeart().recording(100, 13);
        gapped.channels[0].samples[200] = notMeasured;
        writeSignalTable(scratch.path("gapped.csv"), gapped);
        scratch.write("damaged.hea", "damaged 12 100 1000\n");

        const EcgFolder folder = readEcgs(scratch.path());
        QCOMPARE(classesOf(folder), "gapped= good=");
        VERIFY_NEAR(folder.ecgs[0].millivolts(0, 1), gapped.channels[1].samples[201], 1e-5);
        VERIFY_CONTAINS(warningsOf(folder),
                        "Skipped short: its longest stretch without a gap lasts 5.0 s");
        VERIFY_CONTAINS(warningsOf(folder),
                        "Skipped lacking: these leads are missing or flat: V3, V6");
        VERIFY_CONTAINS(warningsOf(folder), "Skipped damaged");
        VERIFY_CONTAINS(errorOf([&] { readEcgs(scratch.path("short.hea")); }),
                        "no usable 12-lead ECG");
    }

    void aFullPtbXlDownloadIsReadOnceAndByFold() {
        const Scratch scratch;
        std::string table =
            "ecg_id,patient_id,report,scp_codes,strat_fold,filename_lr,filename_hr\n";
        const std::array codes{
            "{'NORM': 100.0, 'SR': 0.0}", "{'IMI': 35.0, 'ASMI': 100.0, 'AFIB': 0.0}",
            "{'LVH': 100.0, 'ISC_': 100.0}", "{'LAO/LAE': 100.0}", "{'1AVB': 100.0}"};
        for (int id = 0; id < 5; ++id) {
            table += fmt::format(
                "{0},7{0}.0,\"sinus, normal\",\"{1}\",{2},records100/{0}_lr,records500/{0}_hr\n",
                id, codes.at(id), id == 4 ? 9 : 1);
            if (id != 3)
                writeRecord(scratch, fmt::format("records100/{}_lr", id));
            writeRecord(scratch, fmt::format("records500/{}_hr", id),
                        FormulaHeart().recording(500));
        }
        scratch.write("ptbxl_database.csv", table);
        scratch.write("scp_statements.csv", ",description\nNORM,normal ECG\n");
        const EcgFolder folder = readEcgs(scratch.path(), {.folds = {1}});
        QCOMPARE(classesOf(folder),
                 "records100/0_lr=NORM records100/1_lr=MI records100/2_lr= records500/3_hr=HYP");
        QCOMPARE(warningsOf(folder), "");
        QVERIFY(folder.ecgs[0].fibrillating == false && folder.ecgs[1].fibrillating == true);
        QCOMPARE(classesOf(readEcgs(scratch.path(), {.folds = {9}})), "records100/4_lr=CD");
    }

    void aSpreadsheetsTableGivesClasses() {
        const Scratch scratch;
        for (const char* name : {"ward/a", "ward/b", "ward/c", "d"})
            writeRecord(scratch, name);
        scratch.write("labels.csv", "\xef\xbb\xbfOur ECGs;\r\nFile name;Class\r\nward\\a.hea;mi\r\n"
                                    "b;Hypertrophy\r\nc.dat;Brugada\r\ne;CD\r\n");
        const EcgFolder folder = readEcgs(scratch.path());
        QCOMPARE(classesOf(folder), "d= ward/a=MI ward/b=HYP ward/c=");
        VERIFY_CONTAINS(warningsOf(folder), "have no class: Brugada");
        VERIFY_CONTAINS(warningsOf(folder), "not there: e");
    }

    void headersGiveClassesAndKeepNoPatientDetails() {
        const Scratch scratch;
        for (const auto& [name, codes] : {std::pair("a", "426783006"),
                                          {"b", "426783006,164865005"},
                                          {"c", "164865005,164873001"}}) {
            writeRecord(scratch, name);
            const std::string file = std::string(name) + ".hea";
            const std::string header = readBytes(scratch.path(file));
            scratch.write(file,
                          header.substr(0, header.find('#')) + "#Age: 61\n#Dx: " + codes + "\n");
        }
        const EcgFolder folder = readEcgs(scratch.path());
        QCOMPARE(classesOf(folder), "a=NORM b=MI c=");
        QVERIFY(folder.ecgs[0].provenance.empty());
    }

    void theChallengesRecordsAreConverted() {
        REQUIRE_REAL_DATA();
        const EcgFolder folder = readEcgs(realData.toStdString() + "/cinc2021");
        QCOMPARE(classesOf(folder), "E07500=HYP E07501= E07502= JS20000= JS20001=CD JS20002=STTC");
        for (const Ecg& ecg : folder.ecgs)
            QCOMPARE_LE(limbLeadMismatch(ecg.millivolts), 0.05);
    }

    void thePaperHasStandardScales() {
        Frames millivolts = Frames::Zero(ecgSampleCount, ecgLeadCount);
        millivolts(600, static_cast<Index>(Lead::V2)) = 1.5F;
        const std::vector<PaperStrip> strips = paperStrips();
        QCOMPARE(strips.size(), 13U);
        QCOMPARE(strips.back().samples, (Span{0, 1000}));
        const PaperStrip& v2 = strips.at(7);
        QCOMPARE(v2.start.y(), strips.at(1).start.y());
        QCOMPARE(v2.start.x() - strips.at(1).start.x(), 125.0);
        QVERIFY(paperTrace(v2, millivolts).at(100) - v2.start == PaperPoint(25, -15));
        const PaperLine pulse = calibrationPulses().front();
        QVERIFY(pulse.at(3) - pulse.at(1) == PaperPoint(5, -10));
    }
};

ATRIALAB_SUITE(EcgFilesTest);

} // namespace atrialab

#include "ecg_files_test.moc"
