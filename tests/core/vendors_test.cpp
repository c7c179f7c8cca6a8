#include "geometry/measures.h"
#include "io/inspection.h"
#include "io/join.h"
#include "io/vendors/carto.h"
#include "io/vendors/carto_signals.h"
#include "support/suite.h"
#include "support/vendor_files.h"

namespace atrialab {

class VendorsTest : public QObject {
    Q_OBJECT

private slots:
    void recordingSystemsGiveMillivolts() {
        const Scratch scratch;
        for (const auto& [path, rateHz] : {std::pair(scratch.write("lab", labSystemText()), 2000.0),
                                           std::pair(writeCardioLabExport(scratch), 977.0)}) {
            const Recording recording = readAnything(path).recordings.at(0);
            QCOMPARE(recording.timeline.rateHz, rateHz);
            QVERIFY(recording.channels.at(0).samples == Eigen::Vector3f(2.5F, -2.5F, 0));
            QVERIFY(recording.channels.at(1).samples == Eigen::Vector3f(0.25F, 0, -0.5F));
            QCOMPARE(recording.channels[1].name, "CS 1-2");
            QCOMPARE(recording.channels[1].type, SignalType::Bipolar);
            QVERIFY(!recording.provenance.contains("patient"));
        }
    }

    void anEmptyCartoFileIsRefused() {
        const Scratch scratch;
        scratch.write("1-LA_P1_Point_Export.xml", "");
        QVERIFY_THROWS_EXCEPTION(Error, readCartoExport(scratch.path("1-LA_P1_Point_Export.xml")));
    }

    void aCartoMeshLosesWhatWasCutAndKeepsItsVoltage() {
        const Scratch scratch;
        const Mesh wall = sphere(2);
        const Study study = readAnything(scratch.write("any name", cartoMeshText(wall, 5)));
        QVERIFY(study.meshes.at(0).triangles ==
                std::vector(wall.triangles.begin() + 5, wall.triangles.end()));
        QCOMPARE(std::ssize(study.maps), 1);
        const SurfaceMap& map = study.maps[0];
        QCOMPARE(map.name, "Atrium bipolar voltage");
        QCOMPARE(map.origin, Origin::Imputed);
        QVERIFY(std::isnan(map.values(0, 0)));
        VERIFY_NEAR(map.values(0, 9), wall.vertices[9].x() + 100, 1e-5);
    }

    void cartoPointsKeepTheirTimeAndPlace() {
        for (const bool newer : {false, true}) {
            const Scratch scratch;
            const Recording sweep =
                readAnything(writeCartoExport(scratch, {.newer = newer})).recordings.at(0);
            const std::vector<Vec3> sites = sphere(3).vertices;
            QCOMPARE(sweep.chamber, "1-LA");
            const Channel& sixth = named(sweep.channels, "20A_6", "channel");
            QVERIFY((measuredSpans(sixth.samples) == std::vector<Span>{{0, 2500}, {3000, 5500}}));
            QVERIFY(sixth.electrode.at(0) == sites[5] && sixth.electrode.at(2.499) == sites[5]);
            QVERIFY(!sixth.electrode.at(2.7));
            QVERIFY(sixth.electrode.at(3) == sites[25]);
            QVERIFY(named(sweep.channels, "20A_1-2", "channel").electrode.at(4) ==
                    Vec3((sites[20] + sites[21]) / 2));
            QCOMPARE(named(sweep.channels, "II", "channel").samples[3000], 0.3F);
            QCOMPARE(sweep.events.at(0).text,
                     "Ablation tag 1 at (30, 0.5, 0) mm; highest power 35 W");
            QCOMPARE(sweep.events[0].timeS, 0.5);
            QCOMPARE(
                sweep.events.at(2).text,
                "Point 2; unipolar 1.5 mV; bipolar 0.25 mV; activation -50 ms; channel 20A_1-2");
            QCOMPARE(sweep.events[2].timeS, 5.0);
        }
    }

    void longPausesAreShortenedUnlessTheyAreKept() {
        const Scratch scratch;
        const Path folder = writeCartoExport(scratch, {.everyMs = 400'000});
        const Study study = readAnything(folder);
        QCOMPARE(study.recordings.at(0).sampleCount(), 5500);
        VERIFY_CONTAINS(study.warnings.at(0).c_str(), "--keep-pauses");
        QCOMPARE(readAnything(folder, {.keepPauses = true}).recordings.at(0).sampleCount(),
                 402'500);
    }

    void overlappingWindowsJoinUp() {
        const Scratch scratch;
        const Channel first = readAnything(writeCartoExport(scratch, {.everyMs = 1000}))
                                  .recordings.at(0)
                                  .channels.at(0);
        QVERIFY((measuredSpans(first.samples) == std::vector<Span>{{0, 3500}}));
        // The samples from 1 s on are the second point's, and so is the place.
        QVERIFY(first.electrode.at(0.9) == sphere(3).vertices[0]);
        QVERIFY(first.electrode.at(1.1) == sphere(3).vertices[20]);
    }

    void aPointWithoutPositionFilesPlacesItsMappingChannel() {
        const Scratch scratch;
        const Path folder = writeCartoExport(scratch, {.points = 1});
        std::filesystem::remove(folder /
                                "1-LA_P1_MAGNETIC_20_POLE_A_CONNECTOR_Eleclectrode_Positions.txt");
        scratch.write("carto/1-LA_car.txt", "VERSION_5_0 1-LA\nP\t0\t1\t0\t30\t1\t2\t0\t0\t0\n");
        const Recording sweep = readAnything(folder).recordings.at(0);
        QVERIFY(sweep.channels[0].electrode.at(1) == Vec3(30, 1, 2));
        QVERIFY(sweep.channels[1].electrode.empty());
    }

    void cartoChannelsFindTheirElectrodes() {
        using Found = std::pair<std::string, std::vector<int>>;
        QVERIFY(electrodesOfCartoChannel("CS9-CS10", 0) == (Found{"cs", {9, 10}}));
        QVERIFY(electrodesOfCartoChannel("20B_9-8", 4) == (Found{"20b", {7, 8}}));
        QVERIFY(electrodesOfCartoChannel("MCC_Dx_BiPolar_6", 6) == (Found{"mccdx", {7, 8}}));
    }

    void channelsFindElectrodesHoweverTheyAreSpelt() {
        Recording recording{
            .channels = {{"cs 1-2"}, {"CS2-CS12"}, {"CS12"}, {"II"}, {"CS 3-4"}, {"CS d"}}};
        std::vector<std::string> warnings;
        const auto unused = joinElectrodes(recording,
                                           {{"CS(D)", ElectrodePath({0, 0, 0})},
                                            {"CS(2)", ElectrodePath({2, 0, 0})},
                                            {"CS(3)", ElectrodePath({4, 0, 0})},
                                            {"CS(12)", ElectrodePath({2, 8, 0})}},
                                           warnings);
        QVERIFY(recording.channels[0].electrode.at(0) == Vec3(1, 0, 0));
        QVERIFY(recording.channels[1].electrode.at(0) == Vec3(2, 4, 0));
        QVERIFY(recording.channels[2].electrode.at(0) == Vec3(2, 8, 0));
        QCOMPARE(recording.channels[3].type, SignalType::Surface);
        QVERIFY(recording.channels[4].electrode.empty());
        QVERIFY(recording.channels[5].electrode.at(0) == Vec3(1, 0, 0));
        QCOMPARE(unused, std::vector<std::string>{"CS(3)"});
    }

    void aSimulationFindsItsMeshAndIsSynthetic() {
        const Scratch scratch;
        const Study study = readAnything(writeOpenCarpRun(scratch));
        QCOMPARE(surfaceAreaMm2(study.meshes.at(0)), 1e8);
        const Recording& run = study.recordings.at(0);
        QCOMPARE(run.origin, Origin::Synthetic);
        QCOMPARE(run.timeline.timeS(1), 0.102);
        QVERIFY(run.channels.at(4).samples == Eigen::Vector3f(4, 14, 24));
    }

    void solidsGiveOnlyTheirOuterFaces() {
        const Scratch scratch;
        scratch.write("house.pts",
                      "9\n0 0 0\n2 0 0\n2 2 0\n0 2 0\n0 0 2\n2 0 2\n2 2 2\n0 2 2\n1 1 3\n");
        const Mesh house =
            readAnything(scratch.write("house.elem", "2\nHx 0 1 2 3 4 7 6 5 1\nPy 4 5 6 7 8\n"))
                .meshes.at(0);
        VERIFY_NEAR(surfaceAreaMm2(house), 5 * 4 + 4 * std::sqrt(2), 1e-12);
    }

    void theRealExportsHoldWhatTheirFilesSay() {
        REQUIRE_REAL_DATA();
        const Path folder = realData.toStdString();
        const Study carto = readAnything(folder / "carto");
        QCOMPARE(named(carto.meshes, "2-Map", "mesh").triangleCount(), 5828);
        QCOMPARE(named(carto.maps, "2-Map bipolar voltage", "map").values(0, 0), 0.027F);
        const Recording& sweep = carto.recordings.at(0);
        QCOMPARE(sweep.sampleCount(), 7440085 - 7437507 + 2500);
        QCOMPARE(sweep.channels.at(2).samples[0], -0.528F);
        QVERIFY(sweep.channels[0].electrode.at(0.021)->isApprox(Vec3(13.4995, 20.0795, 12.5396)));
        QCOMPARE(readAnything(folder / "bard").recordings.at(0).channels.at(10).samples[3521],
                 -1562 * 5.0F / 32768);
        const Recording prucka = readAnything(folder / "cardiolab").recordings.at(0);
        QCOMPARE(named(prucka.channels, "ABL d", "channel").samples[0], -0.030F);
        QCOMPARE(prucka.sampleCount(), 4027);
        QCOMPARE(readAnything(folder / "meshes/Bilayer_Combined_all_Lines_IAC.elem")
                     .meshes.at(0)
                     .triangleCount(),
                 97937);
    }
};

ATRIALAB_SUITE(VendorsTest);

} // namespace atrialab

#include "vendors_test.moc"
