#include "base/random.h"
#include "cli/program.h"
#include "io/archive.h"
#include "io/study/study_file.h"
#include "io/tables/table.h"
#include "support/exchange_files.h"
#include "support/read_studies.h"
#include "support/signal_files.h"
#include <QJsonDocument>
#include <QJsonObject>

namespace atrialab {

/// Optical movies and electrode grids, from their files to rotors and layers.
class MoviesTest : public QObject {
    Q_OBJECT

    using Film = std::vector<RowMatrix<int>>;

    /// At 1 kHz. The wave gets millimetres from the bottom left corner, as the camera sees it.
    static Film filmOf(const WaveOverWall& wave, Index rows, Index columns, double pixelMm,
                       int frames) {
        Film film(frames);
        for (int frame = 0; frame < frames; ++frame)
            film[frame] = RowMatrix<int>::NullaryExpr(rows, columns, [&](Index row, Index column) {
                return static_cast<int>(
                    std::lround(wave(pixelMm * Vec3(static_cast<double>(column),
                                                    static_cast<double>(rows - 1 - row), 0),
                                     frame / 1000.0)));
            });
        return film;
    }

    /// Rises in 2 ms at each whole turn, and falls evenly in 30 ms, so that APD80 is 1 + 24 ms.
    static double triangularBeat(double turns, double cycleMs) {
        const double ms = cycleMs * (turns - std::floor(turns));
        return ms < 2 ? ms / 2 : std::max(0.0, 1 - (ms - 2) / 30);
    }

    /// A column of a table that `derive` or `phase` wrote.
    static Eigen::ArrayXd columnOf(const Path& path, const std::string& heading) {
        Table table(
            path,
            [&](const Table::Row& row, const auto& /*below*/) {
                return std::ranges::count(row, heading) > 0;
            },
            heading);
        const auto column = std::ranges::find(table.header(), heading) - table.header().begin();
        std::vector<double> values;
        while (table.next())
            values.push_back(table.numberOrNan(column));
        return Eigen::Map<Eigen::ArrayXd>(values.data(), std::ssize(values));
    }

    static Eigen::ArrayXd layerOf(const Scratch& scratch, const std::string& layer,
                                  const QString& more = "") {
        runCli(scratch, "derive case.h5 -o layer.csv " + more + " --layer " + layer.c_str());
        const std::string text = readText(scratch.path("layer.csv"), 400);
        const std::string header = text.substr(text.find("z,") + 2);
        return columnOf(scratch.path("layer.csv"), header.substr(0, header.find(',')));
    }

private slots:
    void everyContainerGivesTheSameSheet() {
        const Scratch scratch;
        const Film film =
            filmOf([](const Vec3& at,
                      double timeS) { return 40000 + 1000 * at.y() + 100 * at.x() + 1000 * timeS; },
                   3, 4, 1, 11);
        std::vector<int> values;
        std::filesystem::create_directory(scratch.path("frames"));
        for (std::size_t frame = 0; frame < film.size(); ++frame) {
            scratch.write(fmt::format("frames/cam2_{}.png", frame), pngFile(film[frame]));
            values.insert(values.end(), film[frame].data(),
                          film[frame].data() + film[frame].size());
        }
        scratch.write("stack.tif", tiffFile(film));
        scratch.write("first.npy", numpyFile("<i4", "11, 3, 4", bytesOf(values)));
        VERIFY_RUNS(scratch, "export first.npy --rate 1000 -o grid.csv");
        for (const QString name : {"frames", "stack.tif", "first.npy", "grid.csv"}) {
            VERIFY_RUNS(scratch, "import " + name + " --rate 1000 --pixel-mm 0.5 -o case.h5");
            const SurfaceMap map = readStudy(scratch.path("case.h5")).maps.at(0);
            QCOMPARE(map.mesh.triangleCount(), 12);
            QCOMPARE(map.frameCount(), 11);
            for (Index node = 0; node < 12; ++node)
                VERIFY_NEAR(map.values(10, node),
                            40010 + map.mesh.vertices.at(node).dot(Vec3(200, 2000, 0)), 0);
        }
        VERIFY_CONTAINS(runCli(scratch, "import stack.tif -o case.h5").messages,
                        QRegularExpression("--rate.*--pixel-mm"));

        const Study last =
            studyOfBytes(numpyFile("<i4", "4, 3, 11", bytesOf(values), true), {.rateHz = 1000});
        QCOMPARE(named(last.recordings.at(0).channels, "r4c1", "pixel").samples[10], 42310.0F);
        VERIFY_CONTAINS(joinedWarnings(last), "time last");
        std::filesystem::remove(scratch.path("frames/cam2_2.png"));
        const Study gappy = readAnything(scratch.path("frames"), {.rateHz = 1000});
        QCOMPARE(samplesInWords(gappy.recordings.at(0).channels.at(0).samples.head(4)),
                 "42000 42001 nan 42003");
        VERIFY_CONTAINS(joinedWarnings(gappy), "1 of 11 frames are missing");
        VERIFY_CONTAINS(
            errorOf([&] { studyOfBytes(tiffFile(film).substr(0, 500), {.rateHz = 1}); }),
            "cut off");
    }

    void masksAndBinsChooseTheNodes() {
        const Scratch scratch;
        scratch.write("stack.tif", tiffFile(filmOf(
                                       [](const Vec3& at, double timeS) {
                                           return (at.x() < 2 ? 10 : 1000) + 10 * at.x() +
                                                  1000 * timeS;
                                       },
                                       6, 6, 1, 4)));
        RowMatrix<int> mask = RowMatrix<int>::Ones(6, 6);
        mask.topRows(2).setZero();
        scratch.write("mask.png", pngFile(mask));
        VERIFY_RUNS(scratch, "import stack.tif --rate 1000 --pixel-mm 1 --bin 2 --mask mask.png "
                             "--mask-below 20 --invert -o case.h5");
        const SurfaceMap map = readStudy(scratch.path("case.h5")).maps.at(0);
        QVERIFY(map.mesh.vertices ==
                (std::vector<Vec3>{{2.5, 2.5, 0}, {4.5, 2.5, 0}, {2.5, 0.5, 0}, {4.5, 0.5, 0}}));
        QCOMPARE(samplesInWords(map.values.row(1)), "-1026 -1046 -1026 -1046");
        scratch.write("mask.csv", "1,1\n1,1\n");
        VERIFY_CONTAINS(
            runCli(scratch, "import stack.tif --rate 1000 --pixel-mm 1 --mask mask.csv -o case.h5")
                .messages,
            "2 × 2 pixels and the movie 6 × 6");
    }

    void aMouseHeartsRotorsAreTracked() {
        const Scratch scratch;
        const std::array cores{Vec3(1.9, 3.4, 0), Vec3(5.1, 3.4, 0)};
        const auto figureOfEight = [&](const Vec3& at, double timeS) {
            const auto angle = [&](const Vec3& core) {
                return std::atan2(at.y() - core.y(), at.x() - core.x()) / (2 * pi);
            };
            return 30000 - 2000 * timeS -
                   1000 * triangularBeat(20 * timeS - angle(cores[0]) + angle(cores[1]), 50);
        };
        scratch.write("mouse.tif", tiffFile(filmOf(figureOfEight, 21, 21, 0.35, 500)));
        VERIFY_CONTAINS(
            runCli(scratch,
                   "import mouse.tif --rate 1000 --pixel-mm 0.35 --remove-drift -o case.h5")
                .messages,
            "inverted");
        VERIFY_RUNS(scratch, "phase case.h5 --singularities rotors.csv");
        VERIFY_NEAR(readStudy(scratch.path("case.h5")).maps.at(0).cycleHz, 20, 0.2);
        const Path table = scratch.path("rotors.csv");
        QCOMPARE(columnOf(table, "track").maxCoeff(), 2);
        const Eigen::ArrayXd charges = columnOf(table, "charge");
        QCOMPARE_GE(charges.size(), 950);
        QCOMPARE_LE((columnOf(table, "x") - (3.5 - 1.6 * charges)).abs().maxCoeff(), 0.35);
        QCOMPARE_LE((columnOf(table, "y") - 3.4).abs().maxCoeff(), 0.35);
        QCOMPARE_LE((layerOf(scratch, "cycle-length") - 50).abs().maxCoeff<Eigen::PropagateNaN>(),
                    0.2);
        QCOMPARE_LE((layerOf(scratch, "apd80") - 25).abs().maxCoeff<Eigen::PropagateNaN>(), 1.5);

        const QJsonObject driver =
            runCli(scratch, "drivers case.h5 --json").json()["drivers"][0].toObject();
        QCOMPARE(driver["kind"].toString(), "rotor");
        QCOMPARE_GE(driver["probability"].toDouble(), 0.5);
        VERIFY_NEAR(driver["x"].toDouble(), 3.5 - 1.6 * driver["charge"].toDouble(), 0.8);
        VERIFY_NEAR(driver["y"].toDouble(), 3.4, 0.8);
        VERIFY_NEAR(driver["cycle_ms"].toDouble(), 50, 1);

        VERIFY_RUNS(scratch, "impute case.h5 --method kriging --nodes 60");
        QCOMPARE_GE(readStudy(scratch.path("case.h5")).maps.at(1).timeline.rateHz, 300);
    }

    void aCamerasNoiseAndAWanderingBaselineAreNoBeats() {
        const Scratch scratch;
        Random random(1);
        const auto noisy = [&](const Vec3& at, double timeS) {
            const double ms = 1000 * timeS - 30 - at.x() / 0.5; // At 0.5 m/s.
            return 30000 + 300 * std::sin(8 * timeS) + 1000 * triangularBeat(ms / 100, 100) +
                   70 * random.normal();
        };
        scratch.write("noisy.tif", tiffFile(filmOf(noisy, 8, 8, 1, 600)));
        VERIFY_RUNS(scratch, "import noisy.tif --rate 1000 --pixel-mm 1 --remove-drift -o case.h5");
        const Eigen::ArrayXd timesMs = layerOf(scratch, "activation-time", "--time 0.25");
        QCOMPARE_LE((timesMs - 2 * columnOf(scratch.path("layer.csv"), "x"))
                        .abs()
                        .maxCoeff<Eigen::PropagateNaN>(),
                    2);
    }

    void realPacedHeartsHaveTheirPacingCycle() {
        REQUIRE_REAL_DATA();
        const Scratch scratch;
        double budgetBytes = 1e8;
        unpackArchive(Path(realData.toStdString()) / "optical/cosmas.tar.xz", scratch.path(),
                      budgetBytes);
        for (const auto& [movie, cycleMs] : {std::pair{"controlV", 150}, {"infarctV130", 130}}) {
            VERIFY_CONTAINS(runCli(scratch,
                                   "import --rate 1000 --pixel-mm 0.22 --remove-drift -o case.h5",
                                   {movie})
                                .messages,
                            "inverted");
            const Eigen::ArrayXd cyclesMs = layerOf(scratch, "cycle-length");
            QCOMPARE_GE(((cyclesMs - cycleMs).abs() < 2).count(), 900);
        }
    }
};

ATRIALAB_SUITE(MoviesTest);

} // namespace atrialab

#include "movies_test.moc"
