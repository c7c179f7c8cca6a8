#include "io/plain_tables.h"
#include "support/samples.h"
#include "support/suite.h"

#include <QStringEncoder>

namespace atrialab {

class TablesTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

    Path file(const QByteArray& bytes) const {
        return scratch_.write("table.csv", bytes.toStdString());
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
        QTest::newRow("pandas") << QByteArray(
            ",time_s,Aé 1,B\n0,2,1.5,NaN\n1,2.01,-2,3\n2,2.02,0.25,4\n");
    }

    void signalsReadTheSameHoweverTheyWereSaved() {
        QFETCH(const QByteArray, bytes);
        const Recording recording = readSignalTable(file(bytes));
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
        QTest::newRow("--rate") << QByteArray("A,B\n1,2\n3,4\n");
        QTest::newRow("binary") << QByteArray("\x89PNG\r\n\x1a\n\0\0", 10);
    }

    void badSignalsAreRefusedWithTheirCause() {
        QFETCH(const QByteArray, bytes);
        const QString cause = errorOf([&] { readSignalTable(file(bytes)); });
        VERIFY_CONTAINS(cause, QTest::currentDataTag());
        VERIFY_CONTAINS(cause, "table.csv");
    }

    void missingRowsBecomeGaps() {
        const Recording recording =
            readSignalTable(file("time_s,A\n0,1\n0.01,2\n0.02,3\n0.06,4\n0.07,5\n"));
        QCOMPARE(recording.timeline.rateHz, 100.0);
        QVERIFY(
            (measuredSpans(recording.channels[0].samples) == std::vector<Span>{{0, 3}, {6, 8}}));
    }

    void aRateStandsInForTimes() {
        const Recording recording = readSignalTable(file("A,B\n1,2\n3,4\n"), 977);
        QCOMPARE(recording.timeline.rateHz, 977.0);
        QVERIFY(recording.channels[1].samples == Eigen::Vector2f(2, 4));
    }

    void electrodesDriftButDoNotSlideBetweenSites() {
        const auto paths = readElectrodeTable(file(
            "Name,Time (s),X (mm),Y (mm),Z (mm)\nA,1,2,0,0\nA,0,0,0,0\nA,2,30,0,0\nCS,0,5,6,7\n"));
        QVERIFY(paths.at("A").at(0.25) == Vec3(0.5, 0, 0));
        QVERIFY(paths.at("A").at(1.9) == Vec3(2, 0, 0));
        QVERIFY(paths.at("A").at(2.9) == Vec3(30, 0, 0));
        QVERIFY(!paths.at("A").at(3.1));
        QVERIFY(paths.at("CS").at(99) == Vec3(5, 6, 7));
    }

    void aStopMayEndAsTheNextBegins() {
        const auto paths = readElectrodeTable(
            file("name,time_s,x,y,z\nA,0,1,0,0\nA,1,1,0,0\nA,1,20,0,0\nA,2,20,0,0\n"));
        QVERIFY(paths.at("A").at(0.99) == Vec3(1, 0, 0));
        QVERIFY(paths.at("A").at(1) == Vec3(20, 0, 0));
    }

    void anElectrodeInTwoPlacesIsRefused() {
        VERIFY_CONTAINS(
            errorOf([&] { readElectrodeTable(file("name,x,y,z\nA,1,2,3\nA,4,5,6\n")); }),
            "line 3: 'A' is in two places");
    }
};

ATRIALAB_SUITE(TablesTest);

} // namespace atrialab

#include "tables_test.moc"
