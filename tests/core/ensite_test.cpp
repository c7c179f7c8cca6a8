#include "io/vendors/ensite.h"
#include "support/samples.h"
#include "support/suite.h"

namespace atrialab {

class EnsiteTest : public QObject {
    Q_OBJECT

private slots:
    void aBipoleLiesMidwayBetweenItsPoles() {
        const Scratch scratch;
        const Study study = readEnsiteExport(writeEnsiteExport(scratch));
        QVERIFY(study.warnings.empty());
        QVERIFY(study.meshes[1].triangles == sphere(3).triangles);
        const Recording& recording = study.recordings[0];
        QCOMPARE(recording.name, "Test segment");
        QCOMPARE(recording.timeline.rateHz, 1000.0);
        QCOMPARE(recording.sampleCount(), 3000);
        QCOMPARE(std::ssize(recording.channels), 43);
        QCOMPARE(recording.channels[0].type, SignalType::Surface);
        QCOMPARE(recording.channels[0].samples[5], 0.25F);
        QCOMPARE(recording.channels[8].name, "B7(D-2)");
        QCOMPARE(recording.channels[8].type, SignalType::Bipolar);
        QCOMPARE_LT(
            (recording.channels[8].electrode.at(1.23).value() - sphere(3).vertices[7]).norm(),
            1e-9);
    }

    void statusBitsFollowTheFilesLegend() {
        const Scratch scratch;
        const std::string legend =
            "Catheter[0](name, num electrodes): CS,2\nElectrode[0](name, channel): D,16\n"
            "Electrode[1](name, channel): 2,17\nsatRecovery : 1\nacqDataErr : 15\nstimDetect : 11\n"
            "IN_SHEATH : 10\nt_dws,t_secs,t_usecs,t_ref,";
        scratch.write("a.csv", "Export Data Element : EPcathBIObipol_RAW\n" + legend +
                                   "CS(D-2)_c0,CS(D-2)_c0_ds\n-,1,0,0,1,2048\n-,1,1000,0,2,32768\n-"
                                   ",1,2000,0,3,2\n-,1,3000,0,4,0\nEOF\n");
        scratch.write(
            "b.csv",
            "Export Data Element : ECG_RAW\n" + legend +
                "II,II_ds\n-,1,0,0,1,2\n-,1,1000,0,1,2\n-,1,2000,0,1,2\n-,1,3000,0,1,2\nEOF\n");
        scratch.write("c.csv", "Export Data Element : Electrode_Locations\n" + legend +
                                   "c16x,c16y,c16z,c16_ps,c17x,c17y,c17z\n-,1,0,0,1,0,0,36864,3,0,"
                                   "0\n-,1,2000,0,1,0,0,40960,3,0,0\nEOF\n");
        const std::vector<Channel> channels =
            readEnsiteExport(scratch.path()).recordings.at(0).channels;
        QVERIFY((measuredSpans(channels.at(0).samples) == std::vector<Span>{{0, 1}, {2, 4}}));
        QVERIFY((channels[0].exclusions == std::vector<Exclusion>{{{2, 3}, Fault::Saturated}}));
        QVERIFY(channels[0].electrode.at(0) == Vec3(2, 0, 0));
        QVERIFY(!channels[0].electrode.at(0.002));
        // A bit that is never clear says nothing.
        QCOMPARE(channels.at(1).name, "II");
        QVERIFY(channels[1].exclusions.empty());
    }

    void aCutOffFileIsNamed() {
        const Scratch scratch;
        const Path folder = writeEnsiteExport(scratch);
        for (const std::string name :
             {"ModelGroups.xml", "DisplayedWaveforms.csv", "Locations.csv"}) {
            const std::string whole = readBytes(folder / name);
            for (const std::size_t kept :
                 {std::size_t{100}, whole.size() / 2, whole.rfind('\n', whole.size() / 2) + 1}) {
                writeText(folder / name, whole.substr(0, kept));
                const QString cause = errorOf([&] { readEnsiteExport(folder); });
                VERIFY_CONTAINS(cause, name.c_str());
                VERIFY_CONTAINS(cause, "cut off");
            }
            writeText(folder / name, whole);
        }
    }

    void theRealExportHoldsWhatItsFilesSay() {
        REQUIRE_REAL_DATA();
        const Study study = readEnsiteExport((realData + "/ensite").toStdString());
        QCOMPARE(named(study.meshes, "Left", "mesh").vertexCount(), 13102);
        QCOMPARE(named(study.meshes, "Left", "mesh").triangleCount(), 26232);
        const Recording& recording = study.recordings.at(0);
        QCOMPARE(recording.timeline.rateHz, 2034.5);
        QCOMPARE(recording.sampleCount(), 16494);
        QCOMPARE(std::ssize(recording.channels), 10);
        const Channel& bipole = named(recording.channels, "D(3-4)", "channel");
        QCOMPARE(bipole.samples[0], 0.0012F);
        QCOMPARE_LT((bipole.electrode.at(0).value() - Vec3(30.106, -64.7985, 383.1455)).norm(),
                    1e-6);
        QVERIFY(!bipole.electrode.at(5.1));
    }
};

ATRIALAB_SUITE(EnsiteTest);

} // namespace atrialab

#include "ensite_test.moc"
