#include "io/signals/signal_table.h"
#include "io/signals/units_file.h"
#include "io/tables/annotation_table.h"
#include "io/tables/electrode_table.h"
#include "io/tables/manifest.h"
#include "support/exchange_files.h"
#include "support/read_studies.h"
#include "support/signal_files.h"
#include "support/suite.h"

namespace atrialab {

/// Tables as people type them and as spreadsheets keep them.
class TableSpellingsTest : public QObject {
    Q_OBJECT

    static void verifyUsualSignal(const Study& study) {
        const Recording& recording = study.recordings.at(0);
        QCOMPARE(recording.timeline.rateHz, 100);
        QCOMPARE(recording.channels.size(), 1);
        QCOMPARE(recording.channels[0].name, "A");
        QCOMPARE(recording.channels[0].unit, "mV");
        QCOMPARE(samplesInWords(recording.channels[0].samples), "1200 -1200.5 3");
    }

private slots:
    void spellingsThatLeaveNoDoubtAreRead_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::newRow("1,200.5") << QByteArray(
            "time_ms,A (mV)\n0,\"1,200\"\n10,\"-1,200.5\"\n20,3\n");
        QTest::newRow("1.200,5") << QByteArray("time_ms\tA (mV)\n0\t1.200\n10\t-1.200,5\n20\t3\n");
        QTest::newRow("1 200,5") << QByteArray("time_ms;A (mV)\n0;1 200\n10;-1\u202f200,5\n20;3\n");
        QTest::newRow("1'200.5") << QByteArray("time_ms;A (mV)\n0;1'200\n10;-1’200.5\n20;3\n");
        QTest::newRow("a unit in each cell")
            << QByteArray("time,A\n0 ms,1200 mV\n10ms,-1.2005 V\n0.02 s,3000 µV\n");
        QTest::newRow("a row of units")
            << QByteArray("time,A\nms,Unit: mV\n0,1200\n10,-1200.5\n20,3\n");
        QTest::newRow("full width") << QByteArray(
            "Ｔｉｍｅ（ｍｓ）,A（ｍＶ）\n０,１２００\n１０,－１２００．５\n２０,３\n");
        QTest::newRow("workbook") << QByteArray::fromStdString(
            workbookFile({sheetRowsOf("Title\ntime_s,A (mV)\n0,1200\n1E-2,-1200.5\n0.02,3")}));
    }

    void spellingsThatLeaveNoDoubtAreRead() {
        QFETCH(const QByteArray, bytes);
        verifyUsualSignal(studyOfBytes(bytes.toStdString()));
    }

    void spellingsThatContradictEachOtherAreRefused() {
        for (const auto& refused : {std::pair{"time_s,A\n0 ms,1\n10 ms,2\n", "does not go with it"},
                                    {"time_s,A (mV)\ns,uV\n0,1\n1,2\n", "does not go with it"},
                                    {"time_s,A\n0,1 mV\n1,2 mm\n", "not in the unit"},
                                    {"time_s;A\n0;1,200.5\n1;1.200,5\n", "thousands"},
                                    {"time_s;A\n0;1,20.5\n1;2\n", "thousands"},
                                    {"time_s,A\n0,1\n1,2 mV/s\n", "not a usable number"}})
            VERIFY_CONTAINS(errorOf([&] { studyOfBytes(refused.first); }), refused.second);
    }

    void unitsBelowAnyHeaderAreHeeded() {
        const Scratch scratch;
        std::vector<std::string> warnings;
        QVERIFY(readElectrodeTable(scratch.write("e", "name,x,y,z\nA,1 cm,2 mm,3\n"), warnings)
                    .at(0)
                    .path.at(0) == Vec3(10, 2, 3));
        const auto tracks = readAnnotationTable(
            scratch.write("a", "time,track,x,y,z,charge\nms,-,cm,cm,cm,-\n500,1,1,2,3,1\n"),
            mapOf(sheet(2, 2, 30), rotorPair, 1), "AB", nullptr);
        QCOMPARE(tracks.at(0).keys.at(0).timeS, 0.5);
        QVERIFY(tracks[0].keys[0].position == Vec3(10, 20, 30));
        const auto cases = readManifest(
            scratch.write("m", "case,path,rate\n,,Hz\nunit1,unit1.csv,500 Hz\n"), warnings);
        QCOMPARE(cases.size(), 1);
        QCOMPARE(cases[0].settings.at("rate"), "500");
    }

    void aWorkbooksCellsMeanWhatTheSpreadsheetShows() {
        const std::string rows =
            R"(<row r="2"><c r="B2" t="s"><v>0</v></c><c r="C2" t="s"><v>1</v></c><c r="D2" t="s"><v>2</v></c></row>)"
            R"(<row r="3"><c r="B3" s="1"><v>0</v></c><c r="C3"><f>1+1</f><v>2</v></c></row>)"
            R"(<row r="4"><c r="B4" s="1"><v>5.787037037037037E-6</v></c><c r="C4" t="e"><v>#N/A</v></c><c r="D4"><v>7</v></c></row>)";
        const Recording read =
            studyOfBytes(workbookFile({rows}, {"<t>time</t>",
                                               "<r><t>CS</t></r><r><t> </t></r><r><t>1,2</t></r>",
                                               "<t>电极</t>"}),
                         {.rateHz = 2})
                .recordings.at(0);
        QCOMPARE(read.channels.at(0).name, "CS 1,2");
        QCOMPARE(read.channels.at(1).name, "电极");
        QCOMPARE(samplesInWords(read.channels[0].samples), "2 nan");
        QCOMPARE(samplesInWords(read.channels[1].samples), "nan 7");
        for (const auto& refused :
             {std::pair{R"(<c s="2"><v>45292</v></c>)", "line 3: '2024-01-01'"},
              {"<c><f>1+1</f><v/></c>", "formula without a result"}})
            VERIFY_CONTAINS(
                errorOf([&] {
                    studyOfBytes(workbookFile({sheetRowsOf("time_s,A\n0,1") +
                                               "<row><c><v>1</v></c>" + refused.first + "</row>"}));
                }),
                refused.second);
    }

    void eachKindOfTableFindsItsSheet() {
        const Scratch scratch;
        const Path book = scratch.write(
            "book.xlsx", workbookFile({sheetRowsOf("Notes on the case"),
                                       sheetRowsOf("time_ms,A (mV)\n0,1200\n10,-1200.5\n20,3"),
                                       sheetRowsOf("name,x,y,z\nA,1,2,3")}));
        const Study study = readAnything(book);
        verifyUsualSignal(study);
        VERIFY_CONTAINS(joinedWarnings(study), "3 sheets with data, number 2");
        std::vector<std::string> warnings;
        QVERIFY(readElectrodeTable(book, warnings).at(0).path.at(0) == Vec3(1, 2, 3));
        QCOMPARE(
            formatOf(scratch.write("e.xlsx", workbookFile({sheetRowsOf("name,x,y,z\nA,1,2,3")}))),
            "electrodes");
    }

    void unitsTravelBesideATableUntilItChanges() {
        const Scratch scratch;
        const Path path = scratch.path("out.csv");
        const Recording written{
            .timeline = {100},
            .channels = {{"E1", "uV", {}, Signal::Ones(2)}, {"P", "mmHg", {}, Signal::Zero(2)}}};
        writeSignalTable(path, written);
        writeUnitsBeside(path, written);
        QCOMPARE(readBytes(path), "time_s,E1,P\n0,1,0\n0.01,1,0\n");
        for (const Path& given : {path, scratch.path()}) {
            const Study study = readAnything(given);
            QCOMPARE(study.recordings.size(), 1);
            QCOMPARE(study.recordings[0].channels.at(0).unit, "uV");
            QCOMPARE(study.recordings[0].channels.at(1).unit, "mmHg");
        }
        const Study rescaled =
            readAnything(scratch.write("out.csv", "time_s,E1,P\n0,0.001,0\n0.01,0.001,0\n"));
        QCOMPARE(rescaled.recordings.at(0).channels.at(0).unit, "a.u.");
        VERIFY_CONTAINS(joinedWarnings(rescaled), "has changed");
    }

    void aFileThatIsNotReadIsNamedForWhatItIs() {
        for (const auto& refused : std::map<std::string, const char*>{
                 {"%PDF-1.7\n1 0 obj\n", "a PDF document"},
                 {fmt::format("{}DICM", std::string(128, '\0')), "DICOM; export"},
                 {"<?xml version=\"1.0\"?>\n<restingecgdata/>", "export an ECG as HL7 aECG"},
                 {std::string("\xd0\xcf\x11\xe0\0\0\0\0", 8), "Excel 97"},
                 {"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"},
                 {pngFile(RowMatrix<int>::Ones(2, 2)), "a single image"},
                 {tiffFile({RowMatrix<int>::Ones(2, 2)}), "a single image"},
                 {zipFile({{"content.xml", "<a/>"}}), "OpenDocument"}})
            VERIFY_CONTAINS(errorOf([&] { studyOfBytes(refused.first); }), refused.second);
    }
};

ATRIALAB_SUITE(TableSpellingsTest);

} // namespace atrialab

#include "table_spellings_test.moc"
