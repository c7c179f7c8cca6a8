#include "cli/program.h"
#include "geometry/measures.h"
#include "io/study/study_file.h"
#include "support/electrograms.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace atrialab {

class ProcedureTest : public QObject {
    Q_OBJECT

    /// Potentials of a 5 Hz focus at +z under a 3 x 3 grid, for 2 s at each of 66 places, with
    /// pauses of 3 s.
    static Study longSweep() {
        Mesh wall = sphere(3);
        wall.name = "Atrium";
        const Mesh stops = sphere(2);
        Recording sweep{"Sweep", Origin::Synthetic, {100}, wall.name};
        for (const double row : {-6, 0, 6}) {
            for (const double column : {-6, 0, 6}) {
                Channel channel{fmt::format("E{}", sweep.channels.size()), "mV",
                                SignalType::Potential,
                                Signal::Constant(500 * stops.vertexCount(), notMeasured)};
                for (Index stop = 0; stop < stops.vertexCount(); ++stop) {
                    const Vec3& centre = stops.vertices[stop];
                    const Vec3 east = centre.unitOrthogonal();
                    const Vec3 way =
                        (centre + row * east + column * centre.normalized().cross(east))
                            .normalized();
                    channel.electrode.append(sweep.timeline.timeS(500 * stop), centre.norm() * way);
                    // Each stop has a clock of its own.
                    const double turns =
                        0.37 * static_cast<double>(stop) - centre.norm() * std::acos(way.z()) / 70;
                    for (Index sample = 500 * stop; sample < 500 * stop + 200; ++sample)
                        channel.samples[sample] = static_cast<float>(
                            std::sin(2 * pi * (5 * sweep.timeline.timeS(sample) + turns)));
                }
                channel.onWall = channel.electrode;
                sweep.channels.push_back(channel);
            }
        }
        return {{wall}, {sweep}};
    }

    static QJsonObject firstDriver(const Scratch& scratch) {
        return runCli(scratch, "drivers case.h5 --json").json()["drivers"][0].toObject();
    }

private slots:
    void aMinuteOfFramesGoesWithTheDriversOfAllOfIt() {
        const Scratch scratch;
        const Study study = longSweep();
        writeStudy(scratch.path("case.h5"), study);
        VERIFY_CONTAINS(runCli(scratch, "impute case.h5 --method constant --nodes 70").messages,
                        "drivers rest on all of it");
        const SurfaceMap map = readStudy(scratch.path("case.h5")).maps.at(0);
        QCOMPARE_LE(map.frameCount(), 6001);
        VERIFY_NEAR(static_cast<double>(map.activations.size()), 66 * 9 * 10, 66 * 9);
        const QJsonObject first = firstDriver(scratch);
        QCOMPARE(first["kind"].toString(), "focus");
        QCOMPARE(first["region"].toString(), "superior wall");
        QCOMPARE_LT(std::hypot(first["x"].toDouble(), first["y"].toDouble()), 8.0);
        VERIFY_NEAR(first["cycle_ms"].toDouble(), 200, 2);
        QVERIFY((Span{0, map.frameCount()}.contains(
            map.timeline.nearestSample(first["typical_s"].toDouble()))));

        VERIFY_RUNS(scratch, "plot case.h5 --kind driver -o driver.svg");
        VERIFY_CONTAINS(readBytes(scratch.path("driver.svg")).c_str(), "Focus, probability");
        VERIFY_CONTAINS(readBytes(scratch.path("driver.svg")).c_str(), "SYNTHETIC from");
        VERIFY_CONTAINS(
            runCli(scratch, "plot case.h5 --kind driver --driver 9 -o driver.svg").messages,
            "no driver 9");

        VERIFY_RUNS(scratch, "drivers case.h5 --accept 1 --author A");
        VERIFY_CONTAINS(runCli(scratch, "drivers case.h5 --reject 9 --author A").messages,
                        "no driver 9");
        VERIFY_RUNS(scratch, "impute case.h5 --method constant --nodes 70 --frames-from 200");
        VERIFY_NEAR(readStudy(scratch.path("case.h5")).maps.at(0).timeline.startS, 200, 0.1);
        QCOMPARE(firstDriver(scratch)["verdicts"].toObject()["A"].toString(), "accepted");
        VERIFY_CONTAINS(runCli(scratch, "impute case.h5 --frames-from 900").messages,
                        "nothing lies in the time");
        VERIFY_CONTAINS(runCli(scratch, "impute case.h5 --until 20 --frames-from 5").messages,
                        "use --from and --until");
    }
};

ATRIALAB_SUITE(ProcedureTest);

} // namespace atrialab

#include "procedure_test.moc"
