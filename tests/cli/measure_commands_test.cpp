#include "cli/program.h"
#include "io/study/study_file.h"
#include "support/estimates.h"
#include "support/vendor_files.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace atrialab {

class MeasureCommandsTest : public QObject {
    Q_OBJECT

    /// Of a table without quoted cells, by the row's number from 0.
    static QString cellOf(const ProgramRun& run, int row, const QString& heading) {
        const QStringList lines = run.output.split('\n');
        const qsizetype column = lines[0].split(',').indexOf(heading);
        return column < 0 ? run.output + run.messages
                          : lines.value(row + 1).split(',').value(column);
    }

    static SurfaceMap beatingAt(double hz, const char* name) {
        SurfaceMap map = mapOf(
            sphere(3),
            [hz](const Vec3& at, double timeS) {
                return actionPotential(hz * (timeS - at.x() / 900));
            },
            3);
        map.name = name;
        return map;
    }

private slots:
    void aDrawnRegionIsKeptMeasuredAndCompared() {
        const Scratch scratch;
        writeStudy(scratch.path("case.h5"),
                   {.maps = {beatingAt(7, "first"), beatingAt(5, "second")}});
        VERIFY_RUNS(scratch, "regions case.h5 --draw =cap --corner 30,0,0 --corner -1,30,1 "
                             "--corner 1,-1,30 -o cap.csv");
        const ProgramRun table =
            runCli(scratch, "regions case.h5 --layer cycle-length --threshold 250");
        QVERIFY(table.output.startsWith("region,area_cm2,"));
        QCOMPARE(cellOf(table, 0, "region"), "'=cap");
        VERIFY_NEAR(cellOf(table, 0, "area_cm2").toDouble(), 4.5 * pi, 0.7);
        VERIFY_NEAR(cellOf(table, 0, "cycle-length_median").toDouble(), 200, 1);
        VERIFY_NEAR(cellOf(table, 0, "cycle-length_under_250_cm2").toDouble(),
                    cellOf(table, 0, "area_cm2").toDouble(), 0.001);
        VERIFY_NEAR(
            cellOf(runCli(scratch, "compare case.h5 --before first --difference change.vtp"), 0,
                   "dominant-frequency_change_median")
                .toDouble(),
            -2, 0.03);
        QVERIFY(exists(scratch.path("change.vtp")));
        const ProgramRun ruler = runCli(scratch, "measure case.h5 --at 30,0,0 --at 0,0,30");
        VERIFY_NEAR(cellOf(ruler, 1, "along_wall_mm").toDouble(), 15 * pi, 0.4);

        for (const auto& [words, cause] : {std::pair{"regions case.h5 --auto", "not shaped like"},
                                           {"measure case.h5 --at 300,0,0", "from the wall"},
                                           {"compare case.h5", "are both 'second'"},
                                           {"regions case.h5 --remove roof", "no region 'roof'"}})
            VERIFY_CONTAINS(runCli(scratch, words).messages, cause);
        QCOMPARE(writeStudy(scratch.path("case.h5"), {}).size(), 1U);
        QCOMPARE(cellOf(runCli(scratch, "regions case-kept-1.h5 --layer coverage"), 0, "region"),
                 "'=cap");
    }

    void thePointsMapFollowsACorrection() {
        const Scratch scratch;
        writeCartoExport(scratch, {.points = 2, .newer = true});
        scratch.write("carto/1-LA_car.txt",
                      "VERSION_5_0 1-LA\nP 0 1 0 30 0 0 0\nP 1 2 0 0 0 30 0\n");
        VERIFY_RUNS(scratch, "import carto -o case.h5");
        const auto atSecondPoint = [&] {
            return cellOf(
                runCli(scratch,
                       "measure case.h5 --recording 1-LA --at 0,0,30 --layer point-activation"),
                0, "point-activation");
        };
        QCOMPARE(atSecondPoint(), "-50");
        const ProgramRun corrected = runCli(scratch, "points case.h5 --point 2 --activation 12.5");
        QCOMPARE(cellOf(corrected, 1, "corrected"), "1");
        QCOMPARE(cellOf(corrected, 1, "channel"), "20A_1-2");
        QCOMPARE(atSecondPoint(), "12.5");
        VERIFY_RUNS(scratch, "points case.h5 --point 2 --drop --recording", {"1-LA bipolar"});
        QCOMPARE(atSecondPoint(), "");
        VERIFY_RUNS(scratch, "points case.h5 --point 2 --restore");
        QCOMPARE(atSecondPoint(), "-50");
        QCOMPARE(cellOf(runCli(scratch, "points case.h5 --lesions"), 0, "highest power (W)"), "35");
    }

    void aDroppedPointsSignalsAreNotMapped() {
        const Scratch scratch;
        writeCartoExport(scratch, {.points = 2, .newer = true});
        scratch.write("carto/1-LA_car.txt", fmt::format("VERSION_5_0 1-LA\nP 1 2 0 {} 0\n",
                                                        fmt::join(sphere(3).vertices[20], " ")));
        VERIFY_RUNS(scratch, "import carto -o case.h5");
        const auto measuredS = [&] {
            runCli(scratch, "impute case.h5 --method kriging");
            const SurfaceMap map = readStudy(scratch.path("case.h5")).maps.back();
            double seconds = 0;
            for (const MeasuredSpan& span : map.measured)
                seconds += map.timeline.secondsIn(span.frames.size());
            return seconds;
        };
        const double allS = measuredS();
        VERIFY_CONTAINS(runCli(scratch, "points case.h5 --point 2 --drop").messages, "out of date");
        const auto study = openStudy(scratch.path("case.h5"));
        const Recording& sweep = study->recordings.front()->header;
        const Channel& own = named(sweep.channels, "20A_1", "channel");
        const Index last = study->recordings.front()->sampleCount - 10;
        QVERIFY(own.isExcluded(last) && own.isExcluded(last - 2400));
        QVERIFY(!own.isExcluded(2000));
        QVERIFY(!named(sweep.channels, "20A_2", "channel").isExcluded(last));
        QCOMPARE_LT(measuredS(), allS - 1);
        QVERIFY(
            !runCli(scratch, "points case.h5 --point 2 --drop").messages.contains("out of date"));
        VERIFY_CONTAINS(runCli(scratch, "points case.h5 --point 2 --restore").messages,
                        "out of date");
        QCOMPARE(measuredS(), allS);
    }

    void agreementIsPooledOverWhatEachCovered() {
        const Scratch scratch;
        std::filesystem::create_directory(scratch.path("all"));
        scratch.write("marks.csv", "time_s,track,x,y,z,charge,author,note\n0,1,0,0,30,1,A,\n0.49,1,"
                                   "0,0,30,1,A,\n0,1,1,0,30,1,B,\n0.99,1,1,0,30,1,B,\n");
        for (const QString study : {"all/1.h5", "all/2.h5"}) {
            writeStudy(scratch.path(study.toStdString()), {.maps = {beatingAt(5, "map")}});
            VERIFY_RUNS(scratch, "annotations " + study + " --import marks.csv");
        }
        VERIFY_CONTAINS(runCli(scratch, "annotators all/2.h5 --author A --from 0 --until 2 "
                                        "--blind-to-others yes --consensus")
                            .output,
                        "A covered 0.00 to 2.00 s, blind to others.");
        const QJsonObject pooled =
            runCli(scratch, "agreement all --author A --reference B --json").json().object();
        QCOMPARE(pooled["common_s"].toDouble(), 1.5);
        QCOMPARE(pooled["recall"].toDouble(), 100.0 / 150);
        VERIFY_CONTAINS(
            runCli(scratch, "agreement all/2.h5 --author consensus --reference A").output,
            "recall 1.00 (50 of 50)");
    }

    void aBatchsGroupsReachThePhenotypes() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(2), rotorPair, 2, 2);
        std::string manifest = "case,mesh,signals,electrodes,signal_type,group,Patient name\n";
        for (const char* row : {"a,mesh.obj,signals.csv,electrodes.csv,potential,paroxysmal,Doe\n",
                                "b,mesh.obj,signals.csv,electrodes.csv,potential,persistent,Roe\n"})
            manifest += row;
        scratch.write("manifest.csv", manifest);
        VERIFY_RUNS(scratch, "batch manifest.csv -o results --method kriging --no-report");
        const QString cases = readBytes(scratch.path("results/cases.csv")).c_str();
        QVERIFY2(cases.endsWith(",persistent\n") && !cases.contains("Roe"), qPrintable(cases));
        const ProgramRun table = runCli(scratch, "phenotypes results --comparison groups.csv");
        QCOMPARE(cellOf(table, 1, "study"), "b");
        QCOMPARE(cellOf(table, 1, "group"), "persistent");
        VERIFY_CONTAINS(readBytes(scratch.path("groups.csv")).c_str(),
                        "dominant_frequency_hz,paroxysmal,1,");

        VERIFY_RUNS(scratch, "plot results -o groups.svg");
        VERIFY_CONTAINS(readBytes(scratch.path("groups.svg")).c_str(), ">persistent<");
        VERIFY_RUNS(scratch, "plot results/a/case.h5 --seconds 1 --filter notch -o traces.svg");
        VERIFY_CONTAINS(readBytes(scratch.path("traces.svg")).c_str(), ">MEASURED<");
        VERIFY_CONTAINS(
            runCli(scratch, "plot results/a/case.h5 --kind hidden-state -o state.pdf").messages,
            "holds no hidden state");
    }
};

ATRIALAB_SUITE(MeasureCommandsTest);

} // namespace atrialab

#include "measure_commands_test.moc"
