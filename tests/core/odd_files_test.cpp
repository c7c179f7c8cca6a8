#include "io/contents.h"
#include "io/inspection.h"
#include "io/signals/wfdb.h"
#include "io/text.h"
#include "io/text/text_stream.h"
#include "support/signal_files.h"
#include "support/suite.h"
#include "support/vendor_files.h"

#include <sstream>

namespace atrialab {

/// Files that real programs write, and that bend their format's rules.
class OddFilesTest : public QObject {
    Q_OBJECT

    static std::string with(std::string text, const std::string& from, const std::string& to) {
        return text.replace(text.find(from), from.size(), to);
    }

    static Study read(const std::string& bytes, const std::string& name = "file") {
        const Scratch scratch;
        return readAnything(scratch.write(name, bytes), {});
    }

    static QString warningsOf(const Study& study) {
        return QString::fromStdString(fmt::to_string(fmt::join(study.warnings, " ")));
    }

    /// The second point's position file without the rows that `drop` picks by their number.
    static Study cartoWithout(const std::function<bool(int)>& drop) {
        const Scratch scratch;
        const Path folder = writeCartoExport(scratch);
        const std::string name =
            "carto/1-LA_P2_MAGNETIC_20_POLE_A_CONNECTOR_Eleclectrode_Positions.txt";
        std::istringstream rows(readText(scratch.path(name)));
        std::string kept;
        std::string row;
        // Two lines of heading and two shaft electrodes come first, and each electrode has three
        // rows.
        for (int line = 0; std::getline(rows, row); ++line)
            if (line < 8 || !drop((line - 8) / 3))
                kept += row + '\n';
        scratch.write(name, kept);
        return readAnything(folder, {});
    }

    static Vec3 placeInSecondWindow(const Study& study, const std::string& channel) {
        return named(study.recordings.at(0).channels, channel, "channel")
            .electrode.at(4.2)
            .value_or(Vec3::Constant(notMeasured));
    }

private slots:
    void aPauseInAContinuousEdfFileIsAGap() {
        const Study study = read(with(edfFile(), "EDF+D", "EDF+C"));
        QVERIFY(
            (measuredSpans(named(study.recordings, "4 Hz", "recording").channels.at(0).samples) ==
             std::vector<Span>{{0, 4}, {12, 16}}));
        VERIFY_CONTAINS(warningsOf(study), "leave out 2 s");
    }

    void anEdfSignalWithoutARangeIsLeftOut() {
        for (const std::string& file : {with(edfFile(), "1000    10      ", "1000    0       "),
                                        with(edfFile(), "100     100     ", "100     0       ")}) {
            const Study study = read(file);
            QCOMPARE(study.recordings.size(), 1U);
            QCOMPARE(study.recordings[0].channels.at(0).name, "II");
            VERIFY_CONTAINS(warningsOf(study), "'Resp' has no digital range");
        }
    }

    void edfRecordsThatWereNeverCountedAreRead() {
        const Study study = read(with(edfFile(), "2       1       3   ", "0       1       3   "));
        QCOMPARE(named(study.recordings, "4 Hz", "recording").sampleCount(), 16);
        VERIFY_CONTAINS(warningsOf(study), "counts no records");
    }

    void aNameIsMaskedHoweverItsPartsAreJoined() {
        for (const char* name : {"Doe^Jane", "Jane-Doe"})
            QCOMPARE(read(with(edfFile(), "Jane_Doe", name)).recordings.at(0).events.at(0).text,
                     "Mrs *** does well");
    }

    void aNoteFromEdfIsNoBeatLabelInWfdb() {
        const Scratch scratch;
        const Recording recording =
            read(with(edfFile(), "Mrs DOE does well", "V pacing at 600ms")).recordings.at(0);
        writeWfdb(scratch.path("out.hea"), recording);
        const std::string annotations = readBytes(scratch.path("out.atr"));
        constexpr int commentCode = 22;
        QCOMPARE(static_cast<unsigned char>(annotations.at(1)) >> 2U, commentCode);
        VERIFY_CONTAINS(QString::fromLatin1(annotations), "V pacing at 600ms");
    }

    void aWfdbSegmentInAnotherUnitIsAGap() {
        const Scratch scratch;
        scratch.write("m_layout.hea", "m_layout 1 100 0\n~ 0 100/NU 16 0 0 0 0 PLETH\n");
        for (const auto& [name, unit] : {std::pair{"m_1", "NU"}, {"m_2", "mV"}}) {
            scratch.write(
                fmt::format("{}.hea", name),
                fmt::format("{0} 1 100 2\n{0}.dat 16 100/{1} 16 0 0 0 0 PLETH\n", name, unit));
            scratch.write(fmt::format("{}.dat", name), bytesOf<std::int16_t>({100, 200}));
        }
        const Study study =
            readAnything(scratch.write("m.hea", "m/3 1 100 4\nm_layout 0\nm_1 2\nm_2 2\n"), {});
        const Signal& samples = study.recordings.at(0).channels.at(0).samples;
        QVERIFY(samples.head(2) == Eigen::Vector2f(1, 2));
        QVERIFY(samples.tail(2).array().isNaN().all());
        VERIFY_CONTAINS(warningsOf(study), "'PLETH' in another unit");
    }

    void anIgbLongHasAsManyBytesAsTheFileShows() {
        const std::string header = fmt::format(
            "{:1023}\f", "x:2 y:1 z:1 t:2 type:long systeme:little_endian inc_t:1 unites_t:ms");
        for (const std::string& values :
             {bytesOf<std::int64_t>({-80, -70, 10, 20}), bytesOf<std::int32_t>({-80, -70, 10, 20})})
            QVERIFY(read(header + values).recordings.at(0).channels.at(1).samples ==
                    Eigen::Vector2f(-70, 20));
        VERIFY_CONTAINS(warningsOf(read(header + bytesOf<std::int32_t>({1, 2, 3, 4, 5, 6}))),
                        "8 bytes after the 2 frames");
    }

    void aPackedSimulationFindsTheMeshBesideItsArchive() {
        const Scratch scratch;
        const Path igb = writeOpenCarpRun(scratch);
        const Path packed = scratch.write("run/vm.zip", zipFile({{"vm.igb", readBytes(igb)}}));
        QCOMPARE(readAnything(packed, {}).meshes.at(0).vertexCount(), 6);
    }

    void theNearestMatlabVariableDescribesAnArray() {
        const auto number = [](const std::string& name, double value) {
            return matlabMatrix(name, Eigen::MatrixXd::Constant(1, 1, value));
        };
        const Eigen::MatrixXd samples = Eigen::MatrixXd::Random(300, 3);
        const std::string inner =
            matlabStructure("ecg", {{"data", matlabMatrix("", samples)}, {"fs", number("", 500)}});
        const std::string outer = matlabMatrix("egm", samples) + number("fs", 2000);
        for (const std::string& variables : {inner + outer, outer + inner}) {
            const Scratch scratch;
            const Study study =
                Contents(scratch.write("case.mat", matlabFile(variables))).readAll({});
            QCOMPARE(named(study.recordings, "egm", "recording").timeline.rateHz, 2000.0);
            QCOMPARE(named(study.recordings, "ecg.data", "recording").timeline.rateHz, 500.0);
        }
    }

    void aMatFileMayStartWithAnyText() {
        const std::string file =
            matlabFile(matlabMatrix("egm", Eigen::MatrixXd::Random(300, 3)) +
                       matlabMatrix("fs", Eigen::MatrixXd::Constant(1, 1, 250)));
        QCOMPARE(read(with(file, "MATLAB 5.0", "Our lab's ")).recordings.at(0).timeline.rateHz,
                 250.0);
    }

    void aStructuredGridKeepsEveryNodeAndGivesItsOutside() {
        std::string points;
        for (int node = 0; node < 27; ++node)
            points += fmt::format("{} {} {}\n", node % 3 * 10, node / 3 % 3 * 10, node / 9 * 10);
        for (const std::string& grid :
             {"STRUCTURED_GRID\nDIMENSIONS 3 3 3\nPOINTS 27 float\n" + points,
              std::string(
                  "STRUCTURED_POINTS\nDIMENSIONS 3 3 3\nORIGIN 0 0 0\nSPACING 10 10 10\n")}) {
            const Mesh mesh =
                read("# vtk DataFile Version 3.0\nblock\nASCII\nDATASET " + grid, "grid.vtk")
                    .meshes.at(0);
            QCOMPARE(mesh.vertexCount(), 27);
            QCOMPARE(mesh.triangleCount(), 6 * 8);
        }
    }

    void curvedCellsKeepTheOrderOfTheirNodes() {
        const Mesh mesh = read("# vtk DataFile Version 3.0\nsix\nASCII\nDATASET "
                               "UNSTRUCTURED_GRID\nPOINTS 6 float\n"
                               "10 10 0 0 10 0 10 0 0 0 20 0 20 0 0 0 0 0\nCELLS 1 7\n6 5 4 3 2 0 "
                               "1\nCELL_TYPES 1\n22\n",
                               "six.vtk")
                              .meshes.at(0);
        QVERIFY(mesh.vertices.at(0) == Vec3(10, 10, 0));
        QVERIFY(mesh.vertices.at(5) == Vec3(0, 0, 0));
        QCOMPARE(mesh.triangleCount(), 4);
    }

    void solidsWrittenInPiecesHaveNoWallBetweenThem() {
        const Mesh mesh = read("# vtk DataFile Version 3.0\ntwo\nASCII\nDATASET "
                               "UNSTRUCTURED_GRID\nPOINTS 8 float\n"
                               "0 0 0 20 0 0 0 20 0 0 0 20 0 0 0 0 20 0 20 0 0 0 0 -20\n"
                               "CELLS 2 10\n4 0 1 2 3\n4 4 5 6 7\nCELL_TYPES 2\n10\n10\n",
                               "two.vtk")
                              .meshes.at(0);
        QCOMPARE(mesh.triangleCount(), 6);
    }

    void aMissingCartoRowLeavesTheOthersInPlace() {
        const Study study = cartoWithout([](int electrode) { return electrode == 3; });
        QCOMPARE_LT((placeInSecondWindow(study, "20A_9") - sphere(3).vertices[28]).norm(), 0.01);
    }

    void aMissingCartoSplineGivesNoChannelAnothersPlace() {
        const Study study = cartoWithout([](int electrode) { return electrode < 4; });
        QVERIFY(!placeInSecondWindow(study, "20A_9").allFinite());
        VERIFY_CONTAINS(warningsOf(study), "lacks a spline");
    }

    void cartoTagsOfBothAblationModesAreRead() {
        const Scratch scratch;
        const Path folder = writeCartoExport(scratch);
        scratch.write("carto/VisiTagExport/Sites_QMODE+.txt",
                      "Session SiteIndex X Y Z DurationTime\n10 2 0 30 0 4\n");
        QCOMPARE(std::ranges::count_if(
                     readAnything(folder, {}).recordings.at(0).events,
                     [](const Event& event) { return holds(keyOf(event.text), "ablation"); }),
                 2);
    }

    void anEnsitePointExportIsNamedAsSuch() {
        VERIFY_CONTAINS(
            errorOf([] {
                read("Export File Version : 5.6\nExport Data Element : DxL\n\npt number:,1,2\n",
                     "DxL_1.csv");
            }),
            "(DxL)");
    }

    void zipNamesWithoutTheUtf8FlagAreInCodePage437() {
        const Scratch scratch;
        std::string bytes = zipFile({{"Vorh\x94"
                                      "fe.obj",
                                      asObj(sphere(2))}});
        bytes[7] = bytes[bytes.find("PK\1\2") + 9] = 0;
        QCOMPARE(
            Contents(scratch.write("case.zip", bytes)).sources().at(0).path.filename().string(),
            "Vorhöfe.obj");
    }
};

ATRIALAB_SUITE(OddFilesTest);

} // namespace atrialab

#include "odd_files_test.moc"
