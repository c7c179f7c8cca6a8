#include "cli/program.h"
#include "core/map_samples.h"
#include "denoise/corrections.h"
#include "denoise/finding_tables.h"
#include "denoise/portable_model.h"
#include "io/hdf5/hdf5.h"
#include "io/inspection.h"
#include "io/signals/signal_table.h"
#include "io/study/study_groups.h"
#include "io/tables/table.h"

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

    /// Each row by its headings.
    static std::vector<std::map<std::string, std::string>> rowsIn(const Path& path) {
        Table table(
            path, [](const Table::Row& /*row*/, const Table::Row& /*below*/) { return true; }, "");
        std::vector<std::map<std::string, std::string>> rows;
        while (table.nextFilledRow()) {
            rows.emplace_back();
            for (std::size_t column = 0; column < table.header().size(); ++column)
                rows.back()[table.header()[column]] = table.text(column);
        }
        return rows;
    }

private slots:
    void theOutputSaysThatItWasDenoisedAndKeepsItsLayout() {
        const Scratch scratch;
        writeSignalTable(scratch.path("in.csv"),
                         recordingOfBeats({withUsualNoise(formulaTrain(500, {230}, 6), 1)}));
        for (const QString format : {"csv", "edf", "hea"}) {
            QVERIFY(!runCli(scratch, "denoise in.csv --apd 20,80 -o out." + format)
                         .messages.contains("denoised before"));
            VERIFY_CONTAINS(QString::fromStdString(readBytes(scratch.path("out.about.txt"))),
                            "denoised_by: AtriaLab");
            if (format != "csv")
                std::filesystem::remove(scratch.path("out.about.txt"));
            VERIFY_CONTAINS(runCli(scratch, "denoise -o twice.csv out." + format).messages,
                            "denoised before");
        }
        QVERIFY(readBytes(scratch.path("out.csv")).starts_with("time_s,ch1"));
        QVERIFY(
            readBytes(scratch.path("out.beats.csv"))
                .starts_with("number,channel,time_s,apd30_ms,apd50_ms,apd90_ms,amplitude,upstroke_"
                             "per_s,unit,filled_ms,like_map,inverted,origin,made_by,"));
        const auto beat = rowsIn(scratch.path("out.beats.csv")).at(3);
        VERIFY_NEAR(std::stod(beat.at("apd80_ms")), 230 - 230 / 14.0 * std::log(9 / 4.0), 6);
        QCOMPARE_LT(std::stod(beat.at("apd80_low_ms")), std::stod(beat.at("apd80_high_ms")));
        QCOMPARE(runCli(scratch, "denoise in.csv --apd 100 -o out.csv").status, 2);
    }

    void aFolderGivesOneTableWithItsCorrectionsAndItsFailures() {
        const Scratch scratch;
        std::filesystem::create_directory(scratch.path("lab"));
        const Path first = scratch.path("lab/a.csv");
        writeSignalTable(first,
                         recordingOfBeats({withUsualNoise(formulaTrain(450, {240, 220}, 30), 1)}));
        storeCorrection(correctionsBeside(first),
                        {fingerprintOfSamples(signalsIn(first)), 0, 0.55, BeatEdit::Rejected});
        writeSignalTable(scratch.path("lab/b.csv"), noisyBeats(5));
        scratch.write("lab/c.csv", "time_s,MAP\n0,1\n0.001,oops\n");
        for (int run = 0; run < 2; ++run) // The second finds the table in the folder.
            VERIFY_CONTAINS(runCli(scratch, "denoise lab --summary -o lab/all.csv").messages,
                            "c.csv was left out");
        const auto rows = rowsIn(scratch.path("lab/all.csv"));
        QCOMPARE(rows.size(), 3U);
        QCOMPARE(rows[0].at("rejected"), "1");
        QCOMPARE(rows[0].at("alternans"), "1");
        VERIFY_NEAR(std::stod(rows[0].at("alternans_ms")), 20, 3);
        QCOMPARE(rows[1].at("beats"), "5");
        QCOMPARE(rows[1].at("alternans"), "");
        QVERIFY(!rows[2].at("problem").empty() && rows[2].at("beats").empty());
        VERIFY_CONTAINS(runCli(scratch, "denoise lab --summary -o lab/b.csv").messages,
                        "would be lost");
    }

    void weightsOfTheFirstArchitectureStillDenoiseAndTrain() {
        const Scratch scratch;
        readHdf5(shippedDenoiserPath(), [&](const Hdf5Group& shipped) {
            createHdf5(scratch.path("first.h5"), [&](const Hdf5Group& root) {
                root.set("format", "atrialab-model");
                root.set("architecture", "map-skip-vae-1");
                writeProvenance(root, {});
                const Hdf5Group weights = root.addChild("weights");
                for (const std::string& name : shipped.child("weights").childNames())
                    if (!name.starts_with("doubt."))
                        weights.setArray(name, shipped.child("weights").array<float>(name));
            });
        });
        writeSignalTable(scratch.path("in.csv"), noisyBeats(2));
        VERIFY_RUNS(scratch, "denoise in.csv -o new.csv");
        VERIFY_RUNS(scratch, "denoise in.csv --model first.h5 -o old.csv");
        QCOMPARE(rowsIn(scratch.path("old.beats.csv")).at(0).at("apd90_high_ms"),
                 rowsIn(scratch.path("new.beats.csv")).at(0).at("apd90_high_ms"));
        VERIFY_RUNS(scratch, "train denoiser --from first.h5 --steps 1 -o next.h5");
    }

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
        VERIFY_NEAR(written.beats.at(0).measures.apdMs(90), expected.beats[0].measures.apdMs(90),
                    0.1);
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
        for (const char* part : {"All noise", "All but physiological noise", "PSNR", "Butterworth",
                                 "Paper's beta-VAE", "80% interval", "\nwhite", "\nmains 60 Hz",
                                 "\ntruncation", "\nann.csv (2)", "\nbob.csv (5)"})
            VERIFY_CONTAINS(tables, part);
    }
};

ATRIALAB_SUITE(DenoiseCommandTest);

} // namespace atrialab

#include "denoise_command_test.moc"
