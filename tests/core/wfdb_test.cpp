#include "io/contents.h"
#include "io/inspection.h"
#include "io/signals/wfdb.h"
#include "io/signals/wfdb_header.h"
#include "io/text/text_stream.h"
#include "support/signal_files.h"
#include "support/suite.h"

namespace atrialab {

class WfdbTest : public QObject {
    Q_OBJECT

    static Recording record(const Scratch& scratch, const std::string& header,
                            const std::string& samples, const ReadOptions& options = {}) {
        scratch.write("r.dat", samples);
        return readAnything(scratch.write("r.hea", header), options).recordings.at(0);
    }

    /// With -1 for what is not measured.
    static std::vector<float> valuesOf(const Channel& channel) {
        const Signal values = channel.samples.array().isNaN().select(-1, channel.samples);
        return {values.begin(), values.end()};
    }

    /// The header that holds the calibration of a record's signals.
    static WfdbHeader calibrationOf(const Path& path) {
        const WfdbHeader header = readWfdbHeader(path);
        return header.segments.empty()
                   ? header
                   : readWfdbHeader(path.parent_path() / (header.segments[0].record + ".hea"));
    }

private slots:
    void eachFormatUnpacksAsSpecified_data() {
        QTest::addColumn<QByteArray>("bytes");
        const auto row = [](const char* format, const char* hex) {
            QTest::newRow(format) << QByteArray::fromHex(hex);
        };
        // Each holds 5, -3 and 100; format 8 starts from 2.
        row("8", "03 f8 67");
        row("16", "0500 fdff 6400");
        row("24", "050000 fdffff 640000");
        row("32", "05000000 fdffffff 64000000");
        row("61", "0005 fffd 0064");
        row("80", "85 7d e4");
        row("160", "0580 fd7f 6480");
        row("212", "05f0fd 6400");
        row("310", "0a20 fa1f");
        row("311", "05f44f06");
    }

    void eachFormatUnpacksAsSpecified() {
        QFETCH(const QByteArray, bytes);
        const Recording read =
            record(Scratch(),
                   fmt::format("r 1 360\nr.dat {}+2 0.5(1)/uV 12 0 2 102 0 CS 1-2\n",
                               QTest::currentDataTag()),
                   "xx" + bytes.toStdString());
        QCOMPARE(valuesOf(read.channels.at(0)), (std::vector<float>{8, -8, 198}));
        QCOMPARE(read.channels[0].name, "CS 1-2");
        QCOMPARE(read.channels[0].unit, "uV");
        QCOMPARE(read.timeline.rateHz, 360.0);
    }

    void slowerSignalsAreHeldAndSkewedOnesEndEarly() {
        const std::string header = "# first\nr 2 100/5 3\nr.dat 16x2 1\nr.dat 16:1 1\n";
        const std::string samples = bytesOf<std::int16_t>({2, 4, 10, 6, 8, 20, -32768, 12, 30});
        const Recording held = record(Scratch(), header, samples);
        QCOMPARE(held.timeline.rateHz, 200.0);
        QCOMPARE(valuesOf(held.channels[0]), (std::vector<float>{2, 4, 6, 8, -1, 12}));
        QCOMPARE(valuesOf(held.channels[1]), (std::vector<float>{20, 20, 30, 30, -1, -1}));
        QCOMPARE(valuesOf(record(Scratch(), header, samples, {.perFrame = true}).channels[0]),
                 (std::vector<float>{3, 7, -1}));
    }

    void segmentsAreJoinedByTheirSignalsNames() {
        const Scratch scratch;
        scratch.write("layout.hea",
                      "layout 2 100 0\n~ 0 1/mV 16 0 0 0 0 II\n~ 0 1/mV 16 0 0 0 0 V1\n");
        scratch.write("part.hea", "part 1 100 2\nr.dat 16 2/mV 16 0 0 0 0 V1\n");
        const Recording read = record(scratch, "r/4 2 100 5\nlayout 0\npart 2\n~ 1\npart 2\n",
                                      bytesOf<std::int16_t>({2, 4}));
        QCOMPARE(valuesOf(read.channels[0]), std::vector<float>(5, -1));
        QCOMPARE(valuesOf(read.channels[1]), (std::vector<float>{1, 2, -1, 1, 2}));
        QCOMPARE(std::ssize(readAnything(scratch.path()).recordings), 1);
    }

    void aChangedSampleFailsItsChecksum() {
        const Scratch scratch;
        record(scratch, "r 1 100 2\nr.dat 16 1 16 0 0 65535 0 A\n", bytesOf<std::int16_t>({1, -2}));
        QVERIFY(readAnything(scratch.path("r")).warnings.empty());
        scratch.write("r.dat", bytesOf<std::int16_t>({1, -3}));
        VERIFY_CONTAINS(readAnything(scratch.path("r.dat")).warnings.at(0).c_str(), "checksums");
    }

    void aHeaderCannotClaimMoreThanThereIs_data() {
        QTest::addColumn<QString>("header");
        QTest::newRow("holds 2 of the 900000000000") << "r 1 100 900000000000\nr.dat 16\n";
        QTest::newRow("outside the record's folder") << "r 1 100\n../r.dat 16\n";
        QTest::newRow("lists 1 of its 2000000000") << "r 2000000000 100\nr.dat 16\n";
        QTest::newRow("not one of WFDB's sample formats") << "r 1 100\nr.dat 17\n";
        QTest::newRow("a segment must hold signals") << "r/1 1 100\nr 2\n";
    }

    void aHeaderCannotClaimMoreThanThereIs() {
        QFETCH(const QString, header);
        VERIFY_CONTAINS(errorOf([&] { record(Scratch(), header.toStdString(), "1234"); }),
                        QTest::currentDataTag());
    }

    void aGivenGainWritesFormat16() {
        const Scratch scratch;
        const Recording made{.origin = Origin::Synthetic,
                             .timeline = {100},
                             .channels = {{"I", "mV", {}, Eigen::Vector2f(0.0014F, -1)}}};
        writeWfdb(scratch.path("r.hea"), made, 1000);
        QVERIFY(readBytes(scratch.path("r.hea"))
                    .starts_with("r 1 100 2\nr.dat 16 1000(0)/mV 16 0 1 -999 0 I\n"));
        QCOMPARE(readBytes(scratch.path("r.dat")), bytesOf<std::int16_t>({1, -1000}));
        VERIFY_CONTAINS(errorOf([&] { writeWfdb(scratch.path("r.hea"), made, 40000); }),
                        "more than format 16 holds");
    }

    void realRecordsMatchRdsamp_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<int>("first");
        QTest::addColumn<QList<int>>("channels");
        QTest::addColumn<QString>("options"); // P for physical units, H for the highest rate.
        const auto row = [](const char* output, const char* name, int first,
                            const QList<int>& channels, const char* options) {
            QTest::newRow(output) << name << first << channels << options;
        };
        row("1a", "test01_00s", 0, {0, 1, 2, 3}, "");
        row("1b", "a103l", 12500, {2, 0}, "P");
        row("1c", "a103l", 20000, {0, 1}, "");
        row("1d", "3000003_0003", 125, {1}, "P");
        row("1f.gz", "binformats", 0, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, "");
        row("2b", "100", 1, {1}, "");
        row("2c", "100_3chan", 0, {0, 1, 2}, "P");
        row("2d", "310derive", 2, {0, 1}, "");
        row("2e", "311derive", 1, {0}, "P");
        row("3b", "s0010_re", 5000, {13, 0, 4, 8, 3}, "P");
        row("4a", "test01_00s_skewframe", 0, {0, 1, 2}, "");
        row("4b", "03700181", 0, {0, 1, 2}, "");
        row("4c", "03700181", 1000, {0, 2}, "P");
        row("4d", "test01_00s_skewframe", 0, {0, 1, 2}, "PH");
        row("flac.gz", "flacformats", 0, {0, 1, 2}, "");
        row("multi-fixed-c", "multi-segment/fixed1/v102s", 70000, {1, 0, 3}, "P");
        row("multi-fixed-d.gz", "multi-segment/041s/041s", 0, {3, 2, 1}, "H");
        row("multi-variable-d", "multi-segment/p000878/p000878-2137-10-26-16-57", 3550, {0, 1}, "");
    }

    void realRecordsMatchRdsamp() {
        REQUIRE_REAL_DATA();
        QFETCH(const QString, name);
        QFETCH(const int, first);
        QFETCH(const QList<int>, channels);
        QFETCH(const QString, options);
        const Path folder = realData.toStdString() + "/wfdb";
        const Path header = folder / "sample-data" / (name.toStdString() + ".hea");
        const Recording read =
            readAnything(header, {.perFrame = !options.contains('H')}).recordings.at(0);
        const std::vector<WfdbSignal> calibration = calibrationOf(header).specs;
        const Contents printed(folder / "target-output" /
                               (std::string("record-") + QTest::currentDataTag()));
        Index sample = first;
        for (Lines lines(printed.sources()[0].path); lines.next(); ++sample) {
            QCOMPARE_LT(sample, read.sampleCount());
            for (int column = 0; column < channels.size(); ++column) {
                const WfdbSignal& signal = calibration[channels[column]];
                const double value = read.channels[channels[column]].samples[sample];
                const std::string_view word = wordsOf(lines.text()).at(column);
                const double shown = parseNumber(word).value_or(notMeasured);
                const double expected =
                    options.contains('P') ? shown : (shown - signal.baseline) / signal.gain;
                if (std::isnan(value))
                    QVERIFY(word == "-" || shown == -128 || shown == -2048);
                else
                    VERIFY_NEAR(value, expected, 1e-8 + 1e-7 * std::abs(expected));
            }
        }
        QCOMPARE_GT(sample, first + 400);
    }

    void realAnnotationsMatchRdann() {
        REQUIRE_REAL_DATA();
        const Path folder = realData.toStdString() + "/wfdb";
        std::vector<Event> events =
            readAnything(folder / "sample-data/100.atr").recordings.at(0).events;
        std::erase_if(events, [](const Event& event) { return event.text.starts_with("qrs: "); });
        auto event = events.begin();
        for (Lines lines(folder / "target-output/ann-1"); lines.next(); ++event) {
            const auto words = wordsOf(lines.text());
            QVERIFY(event != events.end());
            QCOMPARE(std::round(event->timeS * 360), *parseNumber(words[1]));
            QCOMPARE(event->text, words.size() > 6 ? fmt::format("{} {}", words[2], words[6])
                                                   : std::string(words[2]));
        }
        QVERIFY(event == events.end());
    }
};

ATRIALAB_SUITE(WfdbTest);

} // namespace atrialab

#include "wfdb_test.moc"
