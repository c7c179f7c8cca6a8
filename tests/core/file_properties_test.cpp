#include "base/random.h"
#include "io/inspection.h"
#include "io/meshes/obj.h"
#include "io/meshes/vtk_files.h"
#include "io/signals/edf.h"
#include "io/signals/signal_range.h"
#include "io/signals/signal_table.h"
#include "io/signals/wfdb.h"
#include "support/signal_files.h"
#include "support/suite.h"
#include "support/vendor_files.h"

namespace atrialab {

class FilePropertiesTest : public QObject {
    Q_OBJECT

    static constexpr int cases = 40;

    static Recording randomRecording(Random& random, Index longest = 700) {
        const std::vector<std::string> names = random.shuffled(std::vector<std::string>{
            "II", "CS 1-2", "=SUM(A1)", "a,\"b\"", "A name longer than EDF's labels", "-3"});
        Recording recording{.origin = random.pick(
                                std::vector{Origin::Measured, Origin::Imputed, Origin::Synthetic}),
                            .timeline = {random.pick(std::vector{100.0, 360.0, 977.0, 2034.5}),
                                         random.pick(std::vector{0.0, 2.5})}};
        const Index length = 2 + random.below(longest);
        for (Index index = random.below(4); index >= 0; --index) {
            const double height = random.logUniform(1e-2, 1e3);
            const bool converted = random.chance(0.7);
            recording.channels.push_back(
                {names[index], "mV", {}, Signal::NullaryExpr(length, [&] {
                     const double value = converted ? std::round(300 * random.normal()) / 200
                                                    : height * random.normal();
                     return random.chance(0.05) ? notMeasured : static_cast<float>(value);
                 })});
        }
        for (Index sample = random.below(length); sample < length; sample += 1 + random.below(1500))
            recording.events.push_back(
                {recording.timeline.timeS(sample), 0,
                 random.pick(std::vector{"N", "+ (AFIB", "Adénosine given"})});
        return recording;
    }

    static Recording rewritten(const Path& path, const Recording& recording) {
        if (path.extension() == ".csv")
            writeSignalTable(path, recording);
        else if (path.extension() == ".edf")
            writeEdf(path, recording);
        else
            writeWfdb(path, recording);
        return readAnything(path).recordings.at(0);
    }

    /// How much a study holds.
    static Index amountOf(const Study& study) {
        Index amount = 0;
        for (const Recording& recording : study.recordings)
            amount += recording.sampleCount() * std::ssize(recording.channels) +
                      std::ssize(recording.events);
        for (const Mesh& mesh : study.meshes)
            amount += mesh.vertexCount() + mesh.triangleCount();
        return amount;
    }

    static std::vector<Path> writeSmallFiles(const Scratch& scratch) {
        Random random(1);
        const Recording recording = randomRecording(random, 20);
        writeWfdb(scratch.path("r.hea"), recording);
        writeCardioLabExport(scratch);
        writeOpenCarpRun(scratch);
        std::vector<Path> files;
        for (const char* name : {"r.hea", "r.dat", "r.atr", "case.txt", "case.inf", "square.pts",
                                 "square.elem", "vm.igb"})
            files.push_back(scratch.path(name));
        for (const auto& [name, bytes] : std::map<std::string, std::string>{
                 {"a.edf", edfFile()},
                 {"a.npy", numpyFile("<f4", "3, 2", bytesOf<float>({1, 2, 3, 4, 5, 6}))},
                 {"a.mat", matlabFile(matlabStructure(
                               "s", {{"x", matlabMatrix("", Eigen::MatrixXd::Ones(3, 2))}}))},
                 {"b.mat",
                  matlabFile(matlabCompressed(matlabMatrix("x", Eigen::MatrixXd::Ones(30, 2))))},
                 {"lab.txt", labSystemText()},
                 {"a.mesh", cartoMeshText(sheet(2, 2, 30))},
                 {"a.zip", zipFile({{"lab.txt", labSystemText()}})}})
            files.push_back(scratch.write(name, bytes));
        return files;
    }

private slots:
    void signalsSurviveWritingAndReading_data() {
        QTest::addColumn<double>("shareOfRange");
        QTest::newRow("csv") << 0.0;
        QTest::newRow("hea") << 1e-6;
        QTest::newRow("edf") << 1 / 65534.0;
    }

    void signalsSurviveWritingAndReading() {
        QFETCH(const double, shareOfRange);
        const Scratch scratch;
        const Path path = scratch.path("a record").replace_extension(QTest::currentDataTag());
        for (int seed = 0; seed < cases; ++seed) {
            Random random(seed);
            const Recording given = randomRecording(random);
            const Recording read = rewritten(path, given);
            QCOMPARE(read.origin, given.origin);
            QCOMPARE(read.timeline.startS, given.timeline.startS);
            VERIFY_NEAR(read.timeline.timeS(given.sampleCount()),
                        given.timeline.timeS(given.sampleCount()), 0.06 / given.timeline.rateHz);
            QCOMPARE(read.channels.size(), given.channels.size());
            QCOMPARE(read.sampleCount(), given.sampleCount());
            for (std::size_t index = 0; index < given.channels.size(); ++index) {
                const Signal& samples = given.channels[index].samples;
                const auto [low, high] = rangeOf(samples);
                QCOMPARE(read.channels[index].name, given.channels[index].name);
                QVERIFY(measuredSpans(read.channels[index].samples) == measuredSpans(samples));
                QCOMPARE_LE(rangeOf((read.channels[index].samples - samples).cwiseAbs()).second,
                            shareOfRange * (high - low));
            }
            QCOMPARE(read.events.size(), path.extension() == ".csv" ? 0 : given.events.size());
            for (std::size_t index = 0; index < read.events.size(); ++index) {
                QCOMPARE(read.events[index].text, given.events[index].text);
                VERIFY_NEAR(read.events[index].timeS, given.events[index].timeS, 1e-6);
            }
        }
    }

    void meshesSurviveWritingAndReading() {
        const Scratch scratch;
        Random random(3);
        Mesh given = sphere(2);
        for (Vec3& vertex : given.vertices)
            vertex *= random.uniform(0.5, 2);
        SurfaceMap map = mapOf(given, rotorPair, 0.05);
        map.origin = Origin::Imputed;
        map.sourceOrigin = Origin::Synthetic;
        writeObj(scratch.path("obj"), given, Origin::Synthetic);
        writeVtp(scratch.path("vtp"), given, Origin::Synthetic, {&map});
        for (const char* name : {"obj", "vtp"}) {
            const Mesh read = readAnything(scratch.path(name)).meshes.at(0);
            QVERIFY(read.vertices == given.vertices && read.triangles == given.triangles);
            QCOMPARE(read.name, "Atrium [synthetic]");
        }
        const SurfaceMap read = readAnything(scratch.path("vtp")).maps.at(0);
        QVERIFY(read.values == map.values);
        QCOMPARE(read.originInWords(), "imputed from synthetic data");
    }

    void aFileCutAtAnyByteIsRefusedOrLosesNothingUnsaid() {
        const Scratch scratch;
        for (const Path& damaged : writeSmallFiles(scratch)) {
            const std::string whole = readBytes(damaged);
            const Index amount = amountOf(readAnything(damaged, {.rateHz = 1000}));
            for (std::size_t kept = 0; kept < whole.size(); ++kept) {
                scratch.write(damaged.filename(), whole.substr(0, kept));
                try {
                    const Study study = readAnything(damaged, {.rateHz = 1000});
                    const bool warned =
                        std::ranges::any_of(study.warnings, [](const std::string& warning) {
                            return warning.find("--rate") == std::string::npos &&
                                   warning.find("--channels-in") == std::string::npos;
                        });
                    QVERIFY2(warned || amountOf(study) == amount,
                             fmt::format("{} at {}", damaged.string(), kept).c_str());
                } catch (const Error& refusal) {
                    VERIFY_CONTAINS(refusal.what(), scratch.qPath());
                }
            }
            scratch.write(damaged.filename(), whole);
        }
    }

    void changedBytesAreReadOrRefusedByName() {
        const Scratch scratch;
        Random random(5);
        for (const Path& damaged : writeSmallFiles(scratch)) {
            const std::string whole = readBytes(damaged);
            for (int attempt = 0; attempt < cases; ++attempt) {
                std::string bytes = whole;
                for (Index changes = random.below(3); changes >= 0; --changes)
                    bytes[random.below(std::ssize(bytes))] = static_cast<char>(random.below(256));
                scratch.write(damaged.filename(), bytes);
                const QString cause = errorOf([&] { readAnything(damaged, {.rateHz = 1000}); });
                QVERIFY2(cause.isEmpty() || cause.contains(scratch.qPath()), qPrintable(cause));
            }
            scratch.write(damaged.filename(), whole);
        }
    }
};

ATRIALAB_SUITE(FilePropertiesTest);

} // namespace atrialab

#include "file_properties_test.moc"
