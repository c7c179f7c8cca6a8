#include "io/inspection.h"
#include "io/tables/electrode_table.h"
#include "io/tables/table.h"
#include "support/samples.h"
#include "support/suite.h"

#include <QStringEncoder>

#include <set>

namespace atrialab {

class TablesTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

    Path file(const QByteArray& bytes) const {
        return scratch_.write("table.csv", bytes.toStdString());
    }

    Recording signalsIn(const QByteArray& bytes, std::optional<double> rateHz = {}) const {
        return readAnything(file(bytes), {.rateHz = rateHz}).recordings.at(0);
    }

    std::map<std::string, ElectrodePath> electrodesIn(const QByteArray& bytes) const {
        std::vector<std::string> warnings;
        std::map<std::string, ElectrodePath> paths;
        for (const auto& [name, path] : readElectrodeTable(file(bytes), warnings))
            paths[name] = path;
        return paths;
    }

private slots:
    void signalsReadTheSameHoweverTheyWereSaved_data() {
        QTest::addColumn<QByteArray>("bytes");
        const QByteArray clean = "time_s,Aé 1,B\n2,1.5,\n2.01,-2,3\n2.02,0.25,4\n";
        QTest::newRow("clean") << clean;
        QTest::newRow("byte-order mark") << "\xef\xbb\xbf" + clean;
        QTest::newRow("UTF-16") << QByteArray(QStringEncoder(
            QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom)(QString(clean)));
        QTest::newRow("Windows") << QString(clean).replace("\n", "\r\n").toLatin1();
        QTest::newRow("old Mac") << QByteArray(clean).replace('\n', '\r');
        QTest::newRow("German") << QByteArray(clean).replace(',', ';').replace('.', ',');
        QTest::newRow("tabs") << QByteArray(clean).replace(',', '\t');
        QTest::newRow("title and padding")
            << "Case 7, day 2\n,,,\n" + QByteArray(clean).replace("\n", ",,\n\n");
        QTest::newRow("quoted") << QByteArray(
            "\"Time (ms)\", \"Aé 1\",B [mV]\n2000,\"1.5\",NA\n2010,-2,+3\n2020,2.5e-1,4");
        QTest::newRow("remarks and a no-break space")
            << QByteArray("time_s,Aé\u00a01,B,Remarks\n2,1.5,,start\n2.01,-2,3,\n2.02,0.25,4,\n");
        QTest::newRow("a stray byte") << "Caf\xe9 7\n" + clean;
        QTest::newRow("a total") << clean + "Total,-0.25,7\n";
        QTest::newRow("a time among the titles") << "Time,10:03\nRate,100\n" + clean;
        QTest::newRow("units below the header")
            << QByteArray("Zeit;Aé 1;B\nms;mV;mV\n2000;1,5;\n2010;-2;3\n2020;0,25;4\n");
        QTest::newRow("an empty column")
            << QByteArray("t_s,,Aé 1,B\n2,,1.5,\n2.01,,-2,3\n2.02,,0.25,4\n");
        QTest::newRow("clock times and a heading of two lines")
            << QByteArray("time,\"Aé\n1\",B\n0:02.000,1.5,\n0:02.010,-2,3\n0:02.020,0.25,4\n");
        QTest::newRow("spaces") << QByteArray(
            "# time_s \"Aé 1\" B\n 2   1.5 nan\n2.01 -2 3 \n2.02 0.25 4\n");
        QTest::newRow("PhysioNet") << QByteArray("'Elapsed time','Aé "
                                                 "1','B'\n'hh:mm:ss.mmm','mV','mV'\n'0:02.000',1.5,"
                                                 "\n'0:02.010',-2,3\n'0:02.020',0.25,4\n");
        QTest::newRow("numbered rows")
            << QByteArray("Sample #,time_s,Aé 1,B\n7,2,1.5,\n8,2.01,-2,3\n9,2.02,0.25,4\n");
        QTest::newRow("pandas") << QByteArray(
            ",time_s,Aé 1,B\n0,2,1.5,NaN\n1,2.01,-2,3\n2,2.02,0.25,4\n");
    }

    void signalsReadTheSameHoweverTheyWereSaved() {
        QFETCH(const QByteArray, bytes);
        const Recording recording = signalsIn(bytes);
        QCOMPARE(recording.timeline.rateHz, 100.0);
        QCOMPARE(recording.timeline.startS, 2.0);
        QCOMPARE(std::ssize(recording.channels), 2);
        QCOMPARE(recording.channels[0].name, "Aé 1");
        QCOMPARE(recording.channels[1].name, "B");
        QVERIFY(recording.channels[0].samples == Eigen::Vector3f(1.5F, -2, 0.25F));
        QVERIFY(std::isnan(recording.channels[1].samples[0]));
    }

    void badSignalsAreRefusedWithTheirCause_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::newRow("is empty") << QByteArray("\n");
        QTest::newRow("cut off") << QByteArray("time_s,A,B\n0,1,2\n0.01,1");
        QTest::newRow("line 3: 'x1' in the column 'A'") << QByteArray("time_s,A\n0,1\n0.01,x1\n");
        QTest::newRow("'inf'") << QByteArray("time_s,A\n0,1\n0.01,inf\n");
        QTest::newRow("has 4 cells") << QByteArray("time_s,A\n0,1\n0,01,1,5\n");
        QTest::newRow("one decimal mark") << QByteArray("time_s;A\n0;1.234\n0,01;2\n");
        QTest::newRow("does not come after") << QByteArray("time_s,A\n0,1\n0.02,1\n0.01,1\n");
        QTest::newRow("not evenly spaced")
            << QByteArray("time_s,A\n0,1\n1,1\n2,1\n3,1\n4,1\n4.1,1\n4.2,1\n4.3,1\n");
        QTest::newRow("a name of its own") << QByteArray("time_s,A,A\n0,1,2\n0.01,1,2\n");
        QTest::newRow("line 2: '#DIV/0!'") << QByteArray("A,B\n#DIV/0!,2\n3,4\n5,6\n");
        QTest::newRow("without thousands separators") << QByteArray("time_s;A\n0;1 23,5\n0,01;2\n");
        QTest::newRow("--rate") << QByteArray("A,B\n1,2\n3,4\n");
        QTest::newRow("in no format") << QByteArray("\x89PNG\r\n\x1a\n\0\0", 10);
        QTest::newRow("may group thousands") << QByteArray("time_ms\tA\n0\t1,234\n1\t987\n");
        QTest::newRow("does not name its unit") << QByteArray("time,A\n0,1\n1,2\n2,3\n");
    }

    void badSignalsAreRefusedWithTheirCause() {
        QFETCH(const QByteArray, bytes);
        const QString cause = errorOf([&] { signalsIn(bytes); });
        VERIFY_CONTAINS(cause, QTest::currentDataTag());
        VERIFY_CONTAINS(cause, "table.csv");
    }

    void namesInOtherScriptsSurviveTheirCodePage_data() {
        QTest::addColumn<QByteArray>("name");
        QTest::newRow("电极1") << QByteArray("\xb5\xe7\xbc\xab\x31");
        QTest::newRow("冠状窦") << QByteArray("\xb9\xda\xd7\xb4\xf1\xbc");
        QTest::newRow("電極1") << QByteArray("\x93\x64\x8b\xc9\x31");
        QTest::newRow("Канал") << QByteArray("\xca\xe0\xed\xe0\xeb");
        QTest::newRow("Größe") << QByteArray("Gr\xf6\xdf\x65");
    }

    void namesInOtherScriptsSurviveTheirCodePage() {
        QFETCH(const QByteArray, name);
        QCOMPARE(signalsIn("time_s," + name + "\n0,1\n0.01,2\n").channels.at(0).name,
                 QTest::currentDataTag());
    }

    void aLongTableReadsTheSameAcrossItsBlocks() {
        constexpr int rows = 40'000;
        QString text = "time_ms;é\r\n";
        for (int row = 0; row < rows; ++row)
            text += QString(row % 1000 == 7 ? "%1;\"%1,5\"\r\n" : "%1;%1,5\r\n").arg(row);
        for (const auto encoding : {QStringEncoder::Utf8, QStringEncoder::Utf16BE}) {
            const Signal samples = signalsIn(QStringEncoder(encoding)(text)).channels.at(0).samples;
            QVERIFY(samples == Signal::LinSpaced(rows, 0.5F, rows - 0.5F));
            VERIFY_CONTAINS(errorOf([&] { signalsIn(QStringEncoder(encoding)(text + "40000;x")); }),
                            "line 40002");
        }
    }

    void aQuotedCellMayHoldLinesButAStrayQuoteSwallowsNone() {
        Table table(
            file("a,b\n1,\"x\n\"\"y\"\"\"\n2,\"open\n3,\"z\"\n"),
            [](const auto& row, const auto& /*below*/) { return row[0] == "a"; }, "a");
        for (const auto& [line, text] : {std::pair{2U, "x\n\"y\""}, {4U, "open"}, {5U, "z"}}) {
            QVERIFY(table.next());
            QCOMPARE(table.line(), line);
            QCOMPARE(table.text(1), text);
        }
    }

    void bareNumbersAndSingleColumnsAreSignals() {
        QVERIFY(signalsIn("5 7\n6 8\n", 100).channels.at(1).samples == Eigen::Vector2f(7, 8));
        QVERIFY(signalsIn("MAP\n0.5\n2\n", 100).channels.at(0).samples == Eigen::Vector2f(0.5F, 2));
        QCOMPARE(signalsIn("time,A\n10,1\n12,2\n", 500).timeline.startS, 0.01);
    }

    void aTotalIsNoElectrodeAndCentimetresAreConverted() {
        const auto paths = electrodesIn("x (cm),y (cm),z (cm),name\n1,2,3,A\n1,2,3,Total\n");
        QCOMPARE(std::ssize(paths), 1);
        QVERIFY(paths.at("A").at(0) == Vec3(10, 20, 30));
    }

    void missingRowsBecomeGaps() {
        const Recording recording = signalsIn("time_s,A\n0,1\n0.01,2\n0.02,3\n0.06,4\n0.07,5\n");
        QCOMPARE(recording.timeline.rateHz, 100.0);
        QVERIFY(
            (measuredSpans(recording.channels[0].samples) == std::vector<Span>{{0, 3}, {6, 8}}));
    }

    void timesInWholeMillisecondsGiveTheTrueRate() {
        for (const double rateHz : {256.0, 360.0, 512.0, 600.0, 977.0}) {
            std::string text = "time_s,A\n";
            for (int row = 3; row < 4003; ++row)
                text += fmt::format("{:.3f},1\n", row / rateHz);
            const Recording recording = signalsIn(text.c_str());
            QCOMPARE(recording.timeline.rateHz, rateHz);
            QCOMPARE(recording.sampleCount(), 4000);
        }
    }

    void singleMissingRowsAreNotTakenForRounding() {
        for (const std::set<int>& missing :
             {std::set{500}, {333, 666}, {100, 250, 300, 700, 750, 900}}) {
            std::string text = "time_ms,A\n";
            for (int row = 0; row < 1000; ++row)
                text += missing.contains(row) ? "" : fmt::format("{},1\n", row);
            const Recording recording = signalsIn(text.c_str());
            QCOMPARE(recording.timeline.rateHz, 1000.0);
            QCOMPARE(measuredSpans(recording.channels[0].samples).size(), missing.size() + 1);
        }
    }

    void emptyRowsWithoutTimesAreReported() {
        const auto warningsOf = [&](const char* text) {
            return readAnything(file(text), {.rateHz = 100}).warnings;
        };
        VERIFY_CONTAINS(warningsOf("A,B\n1,2\n,\n3,4\n5,6\n").at(0).c_str(), "1 empty rows");
        QVERIFY(warningsOf("A,B\r\r\n1,2\r\r\n3,4\r\r\n5,6\r\r\n,\n").empty());
    }

    void aTableOfNumbersMayHaveItsChannelsInRows() {
        const ReadOptions inRows{.rateHz = 100, .channelsIn = ChannelsIn::Rows};
        QVERIFY(
            readAnything(file("5,7,9\n6,8,1\n"), inRows).recordings.at(0).channels.at(1).samples ==
            Eigen::Vector3f(6, 8, 1));
        VERIFY_CONTAINS(errorOf([&] { readAnything(file("A,B\n1,2\n3,4\n"), inRows); }),
                        "numbers alone");
    }

    void aRateStandsInForTimes() {
        const Recording recording = signalsIn("A,B,Notes\n1,2,paced\n3,4,\n", 977);
        QCOMPARE(recording.timeline.rateHz, 977.0);
        QVERIFY(recording.channels[1].samples == Eigen::Vector2f(2, 4));
    }

    void electrodesDriftButDoNotSlideBetweenSites() {
        const auto paths = electrodesIn(
            "Name,Time (s),X (mm),Y (mm),Z (mm)\nA,1,2,0,0\nA,0,0,0,0\nA,2,30,0,0\nCS,0,5,6,7\n");
        QVERIFY(paths.at("A").at(0.25) == Vec3(0.5, 0, 0));
        QVERIFY(paths.at("A").at(1.9) == Vec3(2, 0, 0));
        QVERIFY(paths.at("A").at(2.9) == Vec3(30, 0, 0));
        QVERIFY(!paths.at("A").at(3.1));
        QVERIFY(paths.at("CS").at(99) == Vec3(5, 6, 7));
    }

    void aStopMayEndAsTheNextBegins() {
        const auto paths =
            electrodesIn("name,time_s,x,y,z\nA,0,1,0,0\nA,1,1,0,0\nA,1,20,0,0\nA,2,20,0,0\n");
        QVERIFY(paths.at("A").at(0.99) == Vec3(1, 0, 0));
        QVERIFY(paths.at("A").at(1) == Vec3(20, 0, 0));
    }

    void anElectrodeInTwoPlacesIsRefused() {
        VERIFY_CONTAINS(errorOf([&] { electrodesIn("name,x,y,z\nA,1,2,3\nA,4,5,6\n"); }),
                        "line 3: 'A' is in two places");
    }
};

ATRIALAB_SUITE(TablesTest);

} // namespace atrialab

#include "tables_test.moc"
