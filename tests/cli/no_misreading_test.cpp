#include "cli/program.h"
#include "io/channel_names.h"
#include "io/join.h"
#include "io/signals/edf.h"
#include "io/signals/wfdb.h"
#include "io/study/study_file.h"
#include "support/exchange_files.h"
#include "support/read_studies.h"
#include "support/signal_files.h"
#include "support/vendor_files.h"

namespace atrialab {

/// What could be misread or lost on the way in or out is right, or gets a warning.
class NoMisreadingTest : public QObject {
    Q_OBJECT

private slots:
    void aCtMeshIsCalledUnregistered() {
        const Scratch scratch;
        const Path folder = writeCartoExport(scratch, {.samples = 10});
        scratch.write("carto/CT_LA.mesh", cartoMeshText(sphere(1)));
        scratch.write("carto/Case.xml",
                      R"(<Study><Maps/><Meshes><Mesh FileName="CT_LA.mesh"/></Meshes></Study>)");
        VERIFY_CONTAINS(joinedWarnings(readAnything(folder)),
                        "'CT_LA' is from an image such as a CT, and is not registered");
    }

    void aSlabOfMicrometresIsNotSilentlyMillimetres() {
        const Scratch scratch;
        scratch.write("slab.pts", "3\n0 0 0\n400 0 0\n0 400 0\n");
        scratch.write("slab.elem", "1\nTr 0 1 2\n");
        const Path igb = scratch.write(
            "vm.igb", fmt::format("{:1023}\f", "x:3 y:1 z:1 t:2 type:float inc_t:1 unites_x:um") +
                          bytesOf<float>({1, 2, 3, 4, 5, 6}));
        VERIFY_CONTAINS(joinedWarnings(readAnything(igb)),
                        "0.4 mm wide. If that is right, it needs --mesh-unit um");
    }

    void electrodeTimesInMillisecondsGetAWarning() {
        const Scratch scratch;
        for (const std::string heading : {"time", "time_ms"}) {
            Recording recording{.timeline = {100},
                                .channels = {{"A", "mV", {}, Signal::Zero(400)}}};
            std::vector<std::string> warnings;
            joinElectrodes(
                recording,
                readElectrodeTable(
                    scratch.write("e.csv", "name," + heading + ",x,y,z\nA,0,0,0,0\nA,3000,9,0,0\n"),
                    warnings),
                warnings);
            QCOMPARE(joinedWarnings({.warnings = warnings}).contains("span 3000 s"),
                     heading == "time");
        }
    }

    void physioNetsInvalidValueFollowsTheStoredType() {
        const Scratch scratch;
        scratch.write("r.info", "val has 1 row (signal) and 3 columns\nSampling frequency: 100 "
                                "Hz\nRow\tSignal\tGain\tBase\tUnits\n1\tII\t2\t0\tmV\n");
        for (const auto& [type, values] :
             {std::pair{50, bytesOf<std::uint8_t>({2, 0, 4})},
              {30, bytesOf<std::int16_t>({2, -32768, 4})},
              {20, bytesOf<int>({2, std::numeric_limits<int>::min(), 4})}}) {
            const Path path = scratch.write("r.mat", bytesOf<int>({type, 1, 3, 0, 4}) +
                                                         std::string("val\0", 4) + values);
            QCOMPARE(samplesInWords(readAnything(path).recordings.at(0).channels.at(0).samples),
                     "1 nan 2");
        }
    }

    void edfSaysWhenAnOutlierFlattensAChannel() {
        const Scratch scratch;
        Recording recording{
            .timeline = {500},
            .channels = {
                {"A",
                 "mV",
                 {},
                 signalOf([](double timeS) { return 0.1 * std::sin(30 * timeS); }, 2, 500)}}};
        const auto warnsOfSteps = [&] {
            return joinedWarnings({.warnings = writeEdf(scratch.path("a.edf"), recording)})
                .contains("'A' in steps of 0.076 mV");
        };
        QVERIFY(!warnsOfSteps());
        recording.channels[0].samples[7] = 5000;
        QVERIFY(warnsOfSteps());
    }

    void aDeflate64ZipIsNotCalledDamaged() {
        std::string zip = zipFile({{"a.csv", "time_s,A\n0,1\n1,2\n"}});
        zip[8] = zip[zip.find("PK\1\2") + 10] = 9;
        VERIFY_CONTAINS(errorOf([&] { studyOfBytes(zip); }),
                        QRegularExpression("cannot undo.*unpack it"));
    }

    void aGridsBipoleLiesBetweenItsElectrodes() {
        Recording recording{.channels = {{"HDG A1-A2", "mV", {}, Signal::Zero(2)}}};
        std::vector<std::string> warnings;
        joinElectrodes(recording,
                       {{"HDG(A1)", ElectrodePath({0, 0, 0})},
                        {"HDG(B1)", ElectrodePath({0, 4, 0})},
                        {"HDG(A2)", ElectrodePath({4, 0, 0})}},
                       warnings);
        QVERIFY(recording.channels[0].electrode.at(0) == Vec3(2, 0, 0));
    }

    void pairsNamedByPlaceOrRunTogetherAreBipoles() {
        for (const char* name : {"ABL p", "HIS m", "ABL d", "HISp"}) {
            const std::string text =
                QByteArray::fromStdString(labSystemText()).replace("CS 1-2", name).toStdString();
            QCOMPARE(studyOfBytes(text).recordings.at(0).channels.at(1).type, SignalType::Bipolar);
        }
        const Scratch scratch;
        for (const std::string last : {"CS90", "CS13"}) {
            Recording recording;
            for (const std::string& name : std::vector<std::string>{"II", "CS12", "CS34", last})
                recording.channels.push_back({name, "mV", {}, Signal::Ones(2)});
            writeWfdb(scratch.path("r.hea"), recording);
            const Recording read = readAnything(scratch.path("r.hea")).recordings.at(0);
            QCOMPARE(read.channels.at(0).type, SignalType::Surface);
            QCOMPARE(read.channels.at(1).type,
                     last == "CS90" ? SignalType::Bipolar : SignalType::Potential);
        }
    }

    void skippedWfdbAnnotationsAreNamed() {
        const Scratch scratch;
        writeWfdb(scratch.path("r.hea"),
                  {.channels = {{"II", "mV", {}, Signal::Zero(4)}}, .events = {{1, 0, "N"}}});
        scratch.write("r.txt", "Notes\n");
        QCOMPARE(joinedWarnings(readAnything(scratch.path("r.hea"))), "");
        std::filesystem::copy(scratch.path("r.atr"), scratch.path("r.pwave"));
        VERIFY_CONTAINS(joinedWarnings(readAnything(scratch.path("r.hea"))),
                        "were not read: .pwave.");
    }

    void aTablesSurfaceLeadsKeepTheirType() {
        const Scratch scratch;
        for (const std::string names : {"V1,CS", "V1,V2"}) {
            scratch.write("s.csv", "time_s," + names + "\n0,1,2\n0.001,2,3\n");
            VERIFY_RUNS(scratch, "import s.csv --signal-type bipolar -o case.h5");
            const Recording read = readStudy(scratch.path("case.h5")).recordings.at(0);
            QCOMPARE(read.channels.at(0).type,
                     names == "V1,CS" ? SignalType::Surface : SignalType::Bipolar);
            QCOMPARE(read.channels.at(1).type, SignalType::Bipolar);
        }
    }

    void exportAndDenoiseKeepTheUnitAndTheHeadings() {
        const Scratch scratch;
        std::string text = "time_ms,E1 (uV)\n";
        for (int ms = 0; ms < 370; ++ms)
            text += fmt::format("{},{}\n", ms, 9000 * actionPotential((ms - 20) / 600.0));
        scratch.write("uv.csv", text);
        for (const QString command : {"export", "denoise"}) {
            VERIFY_RUNS(scratch, command + " uv.csv -o " + command + ".csv");
            const Path written = scratch.path(command.toStdString() + ".csv");
            QVERIFY(readBytes(written).starts_with("time_s,E1\n0,"));
            QCOMPARE(readAnything(written).recordings.at(0).channels.at(0).unit, "uV");
        }
    }

    void aDamagedAnswerFileIsRefusedWithItsCause() {
        const Scratch scratch;
        scratch.write("answers.json", readBytes(fixture("rating-v1/answers.json")).substr(0, 12));
        const ProgramRun run = runCli(scratch, "rating report answers.json --key",
                                      {fixture("rating-v1/key.json").c_str()});
        QCOMPARE(run.status, 1);
        VERIFY_CONTAINS(run.messages.trimmed().section('\n', -1),
                        QRegularExpression("answers.json: .*damaged"));
    }

    void openCarpAndOpenEpFilesComeBackAsWritten() {
        const Scratch scratch;
        const SurfaceMap map = mapOf(sphere(2), rotorPair, 0.1);
        Study study{.meshes = {map.mesh}, .maps = {map}};
        study.maps[0].name = "measured";
        writeStudy(scratch.path("case.h5"), study);
        VERIFY_CONTAINS(runCli(scratch, "export case.h5 -o run.igb").messages, "placeholders");
        const Study run = readAnything(scratch.path("run.igb"));
        QVERIFY(run.meshes.at(0).triangles == map.mesh.triangles);
        VERIFY_NEAR((run.meshes[0].vertices.at(9) - 1000 * map.mesh.vertices[9]).norm(), 0, 1e-3);
        QCOMPARE(run.recordings.at(0).origin, map.origin);
        QCOMPARE(run.recordings[0].timeline.rateHz, map.timeline.rateHz);
        QVERIFY(run.recordings[0].channels.at(9).samples == map.values.col(9));
        QCOMPARE(std::ranges::count(readBytes(scratch.path("run.lon")), '\n'),
                 1 + map.mesh.triangleCount());
        VERIFY_CONTAINS(runCli(scratch, "export run.igb -o run.pts").messages, "an input too");

        writeCartoExport(scratch, {.samples = 300});
        VERIFY_RUNS(scratch, "export carto --recording 1-LA -o case.mat");
        VERIFY_RUNS(scratch, "import case.mat -o back.h5");
        const Study back = readStudy(scratch.path("back.h5"));
        QCOMPARE(back.recordings.at(0).chamber, "Atrium");
        QCOMPARE(back.recordings[0].sampleCount(), 3300);
        VERIFY_NEAR(named(back.maps, "Atrium bipolar voltage", "map").values(0, 9),
                    back.meshes.at(0).vertices.at(9).x() + 100, 1e-2);
    }
};

ATRIALAB_SUITE(NoMisreadingTest);

} // namespace atrialab

#include "no_misreading_test.moc"
