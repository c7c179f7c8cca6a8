#include "io/inspection.h"
#include "support/signal_files.h"
#include "support/suite.h"

#include <matio.h>

namespace atrialab {

class SignalFilesTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

    /// Without an extension, so that only the content can tell.
    Study read(const std::string& bytes, const ReadOptions& options = {}) const {
        return readAnything(scratch_.write("file", bytes), options);
    }

    QString refusalOf(const std::string& bytes) const {
        return errorOf([&] { read(bytes, {.rateHz = 100}); });
    }

    /// 100 r + c at row r and column c.
    static Eigen::MatrixXd numbered(Index rows, Index columns) {
        return Eigen::MatrixXd::NullaryExpr(rows, columns, [](Index row, Index column) {
            return static_cast<double>(100 * row + column);
        });
    }

private slots:
    void edfKeepsEachRateAndItsGaps() {
        const Study study = read(edfFile());
        const Recording& fast = named(study.recordings, "4 Hz", "recording");
        QVERIFY(
            (measuredSpans(fast.channels.at(0).samples) == std::vector<Span>{{0, 4}, {12, 16}}));
        QVERIFY(fast.channels[0].samples.tail(4) == Eigen::Vector4f(5, 6, 7, 8));
        QCOMPARE(fast.channels[0].type, SignalType::Surface);
        QVERIFY(named(study.recordings, "2 Hz", "recording").channels.at(0).samples.head(2) ==
                Eigen::Vector2f(10, 20));
        QCOMPARE(fast.events.at(0).timeS, 0.75);
        QCOMPARE(fast.events[0].durationS, 2.0);
    }

    void edfNamesThePatientOnlyOnRequest() {
        const Recording withheld = read(edfFile()).recordings.at(0);
        QCOMPARE(withheld.events.at(0).text, "Mrs *** does well");
        QVERIFY((withheld.provenance == Provenance{{"format", "edf"}}));
        const Recording kept = read(edfFile(), {.keepIdentifiers = true}).recordings.at(0);
        QCOMPARE(kept.events.at(0).text, "Mrs DOE does well");
        VERIFY_CONTAINS(kept.provenance.at("patient").c_str(), "Jane_Doe");
    }

    void numpyReadsEveryOrderAndType_data() {
        QTest::addColumn<QByteArray>("bytes");
        const auto row = [](const char* name, const std::string& bytes) {
            QTest::newRow(name) << QByteArray::fromStdString(bytes);
        };
        row("columns", numpyFile("<f8", "3, 2", bytesOf<double>({1, -4, 2, 5, 3, 6})));
        row("rows", numpyFile("<f4", "2, 3", bytesOf<float>({1, 2, 3, -4, 5, 6})));
        row("Fortran", numpyFile("<i8", "3, 2", bytesOf<std::int64_t>({1, 2, 3, -4, 5, 6}), true));
        row("big-endian",
            numpyFile(">i2", "1, 2, 3",
                      QByteArray::fromHex("0001 0002 0003 fffc 0005 0006").toStdString()));
        row("half",
            numpyFile("<f2", "2, 3",
                      bytesOf<std::uint16_t>({0x3c00, 0x4000, 0x4200, 0xc400, 0x4500, 0x4600})));
    }

    void numpyReadsEveryOrderAndType() {
        QFETCH(const QByteArray, bytes);
        const Recording recording =
            read(bytes.toStdString(), {.rateHz = 250, .unit = "mV"}).recordings.at(0);
        QCOMPARE(std::ssize(recording.channels), 2);
        QVERIFY(recording.channels[1].samples == Eigen::Vector3f(-4, 5, 6));
        QCOMPARE(recording.channels[1].unit, "mV");
    }

    void anArraysChannelsMayBeItsLongerSide() {
        const std::string bytes = numpyFile("<f8", "3, 2", bytesOf<double>({1, 2, 3, 4, 5, 6}));
        VERIFY_CONTAINS(read(bytes, {.rateHz = 1}).warnings.at(0).c_str(), "--channels-in");
        QVERIFY(read(bytes, {.rateHz = 1, .channelsIn = ChannelsIn::Rows})
                    .recordings[0]
                    .channels.at(2)
                    .samples == Eigen::Vector2f(5, 6));
        VERIFY_CONTAINS(errorOf([&] { read(bytes); }), "--rate");
    }

    void anNpzFileBringsItsRate() {
        const Study study =
            read(zipFile({{"egm.npy", numpyFile("<f8", "3,", bytesOf<double>({1, 2, 3}))},
                          {"fs.npy", numpyFile("<i4", "", bytesOf<int>({500}))}}));
        QCOMPARE(study.recordings.at(0).name, "egm");
        QCOMPARE(study.recordings[0].timeline.rateHz, 500.0);
    }

    void arraysThatAreNoSignalsAreRefused() {
        VERIFY_CONTAINS(refusalOf(numpyFile("|O", "3,", "pickled")), "holds objects");
        VERIFY_CONTAINS(refusalOf(numpyFile("|u1", "2, 2, 2, 2", "1234567812345678")),
                        "2 × 2 × 2 × 2");
        VERIFY_CONTAINS(refusalOf(numpyFile("<f8", "4000000000, 4000000000", "12345678")),
                        "cut off");
    }

    void matlabVariablesDescribeTheSignalsBesideThem() {
        const std::string bytes = matlabFile(
            matlabCompressed(matlabStructure(
                "ts",
                {{"egm", matlabMatrix("", numbered(2, 40))},
                 {"Fs", matlabText("", "2048 Hz")},
                 {"unit", matlabText("", "uV")},
                 {"labels", matlabCell("", {matlabText("", "V1"), matlabText("", "CS 1-2")})}})) +
            matlabMatrix("other", numbered(30, 1)) +
            matlabMatrix("t_ms", Eigen::VectorXd::LinSpaced(30, 10, 68)));
        VERIFY_CONTAINS(errorOf([&] { read(bytes); }), "--variable with one of: ts.egm, other.");
        const Recording recording = read(bytes, {.variable = "egm"}).recordings.at(0);
        QCOMPARE(recording.timeline.rateHz, 2048.0);
        QCOMPARE(recording.channels.at(1).name, "CS 1-2");
        QCOMPARE(recording.channels[1].unit, "uV");
        QCOMPARE(recording.channels[1].samples[39], 139.0F);
    }

    void aVectorOfTimesGivesTheTimeline() {
        const Timeline timeline =
            read(matlabFile(matlabMatrix("x", numbered(30, 40)) +
                            matlabMatrix("t_ms", Eigen::VectorXd::LinSpaced(40, 10, 88))))
                .recordings.at(0)
                .timeline;
        QCOMPARE(timeline.rateHz, 500.0);
        QCOMPARE(timeline.startS, 0.01);
    }

    void everyMatlabVersionIsRead() {
        Eigen::MatrixXd values = numbered(20, 2);
        std::array<std::size_t, 2> sides{20, 2};
        for (const mat_ft version : {MAT_FT_MAT4, MAT_FT_MAT5, MAT_FT_MAT73}) {
            mat_t* file = Mat_CreateVer(scratch_.path("saved").c_str(), nullptr, version);
            matvar_t* variable =
                Mat_VarCreate("x", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, sides.data(), values.data(), 0);
            Mat_VarWrite(file, variable, MAT_COMPRESSION_ZLIB);
            Mat_VarFree(variable);
            Mat_Close(file);
            const std::string bytes = readBytes(scratch_.path("saved"));
            QVERIFY(read(bytes, {.rateHz = 100}).recordings.at(0).channels.at(1).samples ==
                    values.col(1).cast<float>());
            VERIFY_CONTAINS(refusalOf(bytes.substr(0, bytes.size() - 9)), "cut off");
        }
    }

    void structuresCellsAndTextAreTheSameInVersions5And73() {
        Eigen::MatrixXd values = numbered(20, 2);
        const auto variable = [](matio_classes kind, matio_types type, std::size_t rows,
                                 std::size_t columns, const void* data) {
            std::array sides{rows, columns};
            return Mat_VarCreate(nullptr, kind, type, 2, sides.data(), const_cast<void*>(data), 0);
        };
        for (const mat_ft version : {MAT_FT_MAT5, MAT_FT_MAT73}) {
            std::array<const char*, 3> fields{"egm", "labels", "units"};
            std::array<std::size_t, 2> one{1, 1};
            matvar_t* structure = Mat_VarCreateStruct("ts", 2, one.data(), fields.data(), 3);
            const std::array labels{variable(MAT_C_CHAR, MAT_T_UINT16, 1, 2, u"V1"),
                                    variable(MAT_C_CHAR, MAT_T_UINT16, 1, 3, u"Ré2")};
            Mat_VarSetStructFieldByName(structure, "egm", 0,
                                        variable(MAT_C_DOUBLE, MAT_T_DOUBLE, 20, 2, values.data()));
            Mat_VarSetStructFieldByName(structure, "labels", 0,
                                        variable(MAT_C_CELL, MAT_T_CELL, 1, 2, labels.data()));
            Mat_VarSetStructFieldByName(structure, "units", 0,
                                        variable(MAT_C_CHAR, MAT_T_UINT16, 2, 2, u"mµVV"));
            mat_t* file = Mat_CreateVer(scratch_.path("saved").c_str(), nullptr, version);
            Mat_VarWrite(file, structure, MAT_COMPRESSION_NONE);
            Mat_VarFree(structure);
            Mat_Close(file);
            const Channel second = readAnything(scratch_.path("saved"), {.rateHz = 100})
                                       .recordings.at(0)
                                       .channels.at(1);
            QCOMPARE(second.name, "Ré2");
            QCOMPARE(second.unit, "µV");
            QVERIFY(second.samples == values.col(1).cast<float>());
        }
    }

    void matlabSizesAndNestingAreCheckedBeforeTheLibraryReads() {
        std::string nested = matlabMatrix("", numbered(20, 1));
        for (int depth = 0; depth < 40; ++depth)
            nested = matlabCell("c", {nested});
        VERIFY_CONTAINS(refusalOf(matlabFile(matlabCompressed(nested))), "nested deeper");
        const std::string huge =
            matlabMatrix("x", numbered(20, 1)).replace(32, 4, bytesOf<int>({2'000'000'000}));
        VERIFY_CONTAINS(refusalOf(matlabFile(matlabCompressed(huge))),
                        "fewer values than it announces");
    }

    void aMatlabHeaderOfAnotherTypeIsRefused() {
        const std::string whole = matlabFile(matlabMatrix("x", numbered(20, 1)));
        QCOMPARE(refusalOf(whole), "");
        // The bytes of its class, of the types of its sizes and its name, and of the size of a
        // short name.
        for (const auto& [place, value, cause] : {std::tuple{144, 'z', "no known kind"},
                                                  {152, 'z', "the size of a variable"},
                                                  {168, 'z', "the name of a variable"},
                                                  {170, '\b', "ends early"}}) {
            std::string bytes = whole;
            bytes[place] = value;
            VERIFY_CONTAINS(refusalOf(bytes), cause);
        }
    }

    void anEmptyMatlabTextOrAnObjectCannotAnnounceMoreThanItHolds() {
        std::string text = matlabText("", "");
        text.replace(text.size() - 4, 4, bytesOf<int>({2'000'000'000}));
        VERIFY_CONTAINS(refusalOf(matlabFile(matlabCell("labels", {text}))), "ends early");
        constexpr char opaqueClass = 17;
        text[16] = opaqueClass;
        VERIFY_CONTAINS(refusalOf(matlabFile(matlabCell("labels", {text}))), "ends early");
    }

    void aRealMatFileWithItsInfoEqualsItsWfdbRecord() {
        REQUIRE_REAL_DATA();
        const Path folder = realData.toStdString() + "/iafdb";
        const Recording matrix = readAnything(folder / "iaf1_afwm.mat").recordings.at(0);
        const Recording record = readAnything(folder / "iaf1_afw.hea").recordings.at(0);
        QCOMPARE(matrix.timeline.rateHz, 1000.0);
        QCOMPARE(matrix.channels.at(7).name, "CS90");
        QVERIFY(matrix.channels[7].samples.isApprox(record.channels[7].samples.head(10000), 1e-7F));
        VERIFY_CONTAINS(errorOf([&] { readAnything(folder / "iaf2_afwm.mat"); }), "--rate");
    }

    void theRealVestHasItsRateAndBadLeads() {
        REQUIRE_REAL_DATA();
        const Recording vest = readAnything(realData.toStdString() + "/bspm/noisy_bspm.mat",
                                            {.variable = "ts.singleBeat"})
                                   .recordings.at(0);
        QCOMPARE(std::ssize(vest.channels), 128);
        QCOMPARE(vest.timeline.rateHz, 2048.0);
        VERIFY_NEAR(vest.channels[0].samples[1], -0.01177347, 1e-8); // As SciPy reads it.
        QCOMPARE(vest.provenance.at("bad_channels"), "9 44 67 119");
    }
};

ATRIALAB_SUITE(SignalFilesTest);

} // namespace atrialab

#include "signal_files_test.moc"
