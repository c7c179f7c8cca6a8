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
