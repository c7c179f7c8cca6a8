#include "cli/program.h"
#include "core/map_samples.h"
#include "denoise/portable_model.h"
#include "io/inspection.h"
#include "io/signals/signal_table.h"

#include <QRegularExpression>

namespace atrialab {

class DenoiseCommandTest : public QObject {
    Q_OBJECT

    static Recording noisyBeats(int count) {
        std::vector<Signal> beats(count);
        for (int beat = 0; beat < count; ++beat)
            beats[beat] = 8 * withUsualNoise(formulaBeat(200 + beat % 50), beat);
        return recordingOfBeats(beats);
    }

    static Recording signalsIn(const Path& path) { return readAnything(path).recordings.at(0); }

private slots:
    void aTableComesBackInItsShapeAndAsTheWindowWouldDenoiseIt() {
        const Scratch scratch;
        Recording beats = noisyBeats(40);
        beats.origin = Origin::Synthetic;
        beats.timeline.startS = 2;
        beats.channels[0].name = "=RV apex";
        beats.channels[1].samples.tail(50).setZero();
        beats.channels[2].samples.fill(3);
        beats.channels[3].samples =
            signalOf([](double timeS) { return std::sin(40 * timeS); }, 0.37, 1000);
        writeSignalTable(scratch.path("in.csv"), beats);
        const ProgramRun run = runCli(scratch, "denoise in.csv -o out.csv");
        QVERIFY2(run.status == 0, qPrintable(run.messages));
        VERIFY_CONTAINS(run.output, "38 beats; median APD30");
        VERIFY_CONTAINS(run.messages, "not measured: in ch2.");
        VERIFY_CONTAINS(run.messages, "Flat samples were left as they are: in ch3.");
        VERIFY_CONTAINS(run.messages, "not a MAP was left as it is (--force denoises it): in ch4.");

        const Findings expected = denoise(beats, portableDenoiser());
        const Recording output = signalsIn(scratch.path("out.csv"));
        QCOMPARE(output.origin, Origin::Synthetic);
        QCOMPARE(output.timeline.startS, 2.0);
        QCOMPARE(output.channels.size(), 40U);
        for (std::size_t index = 0; index < 40; ++index) {
            QCOMPARE(output.channels[index].name, beats.channels[index].name);
            QCOMPARE_LE((output.channels[index].samples - beats.channels[index].samples)
                            .cwiseAbs()
                            .maxCoeff(),
                        1e-3F);
        }
        const Findings written = readFindings(scratch.path("out.csv"), output);
        QVERIFY(written.marks == expected.marks);
        VERIFY_NEAR(written.beats.at(0).timeS, 2.05, 0.002);
        VERIFY_NEAR(written.beats.at(0).measures.apd90Ms, expected.beats[0].measures.apd90Ms, 0.1);
        VERIFY_CONTAINS(QString::fromStdString(readBytes(scratch.path("out.beats.csv"))),
                        "\n1,'=RV apex,");
    }

    void otherFormatsCarryTheMarksAsEvents() {
        const Scratch scratch;
        Signal train = withUsualNoise(formulaTrain(500, {230}, 8, 500), 1);
        train.segment(690, 30).setZero();
        writeSignalTable(scratch.path("in.csv"), recordingAt(500, {train}));
        VERIFY_RUNS(scratch, "denoise in.csv --unit mV -o out.hea");
        const Recording output = signalsIn(scratch.path("out.hea"));
        QCOMPARE(output.timeline.rateHz, 500.0);
        QCOMPARE(output.sampleCount(), train.size());
        QCOMPARE(output.channels.at(0).unit, "mV");
        VERIFY_CONTAINS(QString::fromStdString(output.events.at(0).text), "ch1: filled in");
        VERIFY_NEAR(output.events[0].timeS, 1.38, 0.002);
    }

    void anArrayOfMoreBeatsThanSamplesIsReadAsBeats() {
        const Scratch scratch;
        const std::string header =
            "{'descr': '<f4', 'fortran_order': False, 'shape': (400, 370), }\n";
        std::string bytes = fmt::format("\x93NUMPY{:c}{:c}{:c}{:c}{}", 1, 0,
                                        static_cast<int>(header.size()), 0, header);
        for (const Channel& beat : noisyBeats(400).channels)
            bytes.append(reinterpret_cast<const char*>(beat.samples.data()),
                         windowMs * sizeof(float));
        scratch.write("beats.npy", bytes);
        const ProgramRun run = runCli(scratch, "denoise beats.npy -o out.csv");
        VERIFY_CONTAINS(run.output, "400 channels of 370 samples at 1000 Hz");
        VERIFY_CONTAINS(run.messages, "taken to be at 1000 Hz");
    }

    void unusableInputIsRefusedWithItsCause() {
        const Scratch scratch;
        scratch.write("empty.csv", "");
        writeSignalTable(scratch.path("flat.csv"), recordingOfBeats({Signal::Constant(500, 2)}));
        writeSignalTable(scratch.path("short.csv"), recordingOfBeats({formulaBeat(200).head(70)}));
        writeSignalTable(scratch.path("slow.csv"), recordingAt(50, {formulaBeat(200)}));
        for (const auto& [name, cause] : std::map<QString, QString>{{"empty", "empty"},
                                                                    {"flat", "are flat"},
                                                                    {"short", "at least 100 ms"},
                                                                    {"slow", "at least 200 Hz"}}) {
            const ProgramRun run = runCli(scratch, "denoise -o out.csv " + name + ".csv");
            QCOMPARE(run.status, 1);
            VERIFY_CONTAINS(run.messages.section(name + ".csv", 1), cause);
        }
        QVERIFY(!std::filesystem::exists(scratch.path("out.csv")));
        writeSignalTable(scratch.path("a.beats.csv"), noisyBeats(2));
        VERIFY_CONTAINS(runCli(scratch, "denoise a.beats.csv -o a.csv").messages, "would be lost");
    }

    void thePapersFormTrainsAndDenoises() {
        const Scratch scratch;
        writeSignalTable(scratch.path("in.csv"), noisyBeats(2));
        VERIFY_RUNS(scratch, "train denoiser --form paper --steps 60 -o paper.h5");
        VERIFY_RUNS(scratch, "denoise in.csv --model paper.h5 -o out.csv");
        const Signal clean = 8 * formulaBeat(200);
        QCOMPARE_LE(
            rmsApartFromOffset(signalsIn(scratch.path("out.csv")).channels.at(0).samples - clean),
            0.6 * rmsApartFromOffset(clean));
        VERIFY_CONTAINS(runCli(scratch, "train denoiser --steps 60 -o skip.h5").messages,
                        "is needed");
    }

    void trainingOnALabsBeatsHoldsAPatientOutAndEvaluationPrintsTheTables() {
        const Scratch scratch;
        std::filesystem::create_directory(scratch.path("lab"));
        writeSignalTable(scratch.path("lab/ann.csv"),
                         recordingOfBeats({formulaBeat(200), formulaBeat(205)}));
        VERIFY_CONTAINS(runCli(scratch, "train denoiser --data lab").messages,
                        "at least two patients");
        writeSignalTable(scratch.path("lab/bob.csv"),
                         recordingAt(500, {-formulaTrain(600, {260, 255}, 5, 500)}));
        const ProgramRun trained =
            runCli(scratch, "train denoiser --data lab --steps 3 -o ours.h5");
        VERIFY_CONTAINS(
            trained.output,
            QRegularExpression(R"(held-out patients \((ann|bob)\.csv\), PCC went from 0\.9)"));
        const std::string weights = readBytes(scratch.path("ours.h5"));
        QVERIFY(weights.find("ann.csv") == std::string::npos &&
                weights.find("bob.csv") == std::string::npos);

        const QString tables =
            runCli(scratch, "evaluate denoiser --data lab --model ours.h5 --draws 1").output;
        for (const char* part :
             {"All noise", "All but physiological noise", "PSNR", "Butterworth", "\nwhite",
              "\nmains 60 Hz", "\ntruncation", "\nann.csv (2)", "\nbob.csv (5)"})
            VERIFY_CONTAINS(tables, part);
    }
};

ATRIALAB_SUITE(DenoiseCommandTest);

} // namespace atrialab

#include "denoise_command_test.moc"
