#include "base/random.h"
#include "base/statistics.h"
#include "bspm/body_surface.h"
#include "bspm/classification.h"
#include "bspm/training/rhythm_training.h"
#include "cli/program.h"
#include "ecg/ecg_folder.h"
#include "io/signals/signal_table.h"
#include "io/study/study_file.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace atrialab {

class BodySurfaceTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

    QJsonObject classify(const QString& words) const {
        const ProgramRun run = runCli(scratch_, "classify --json " + words);
        if (run.status != 0)
            qWarning().noquote() << run.messages;
        return run.json().object();
    }
    QString classOf(const QString& words) const { return classify(words)["class"].toString(); }

    Recording leadsOf(const std::string& name) const {
        return readBodySurface(scratch_.path(name)).leads;
    }

    /// The recording with each sample changed.
    void
    writeChanged(Recording leads, const std::string& name,
                 const std::function<double(float value, double timeS, Index lead)>& change) const {
        for (Index lead = 0; lead < std::ssize(leads.channels); ++lead) {
            Signal& samples = leads.channels[lead].samples;
            for (Index sample = 0; sample < samples.size(); ++sample)
                samples[sample] =
                    static_cast<float>(change(samples[sample], leads.timeline.timeS(sample), lead));
        }
        std::filesystem::create_directories(scratch_.path(name).parent_path());
        writeSignalTable(scratch_.path(name), leads);
    }

private slots:
    void initTestCase() {
        VERIFY_RUNS(
            scratch_,
            "simulate --rhythm sinus --seconds 4 --edge 1.5 --seed 2 --bspm sinus.csv -o sinus.h5");
        VERIFY_RUNS(scratch_, "simulate --rhythm af-rotors --seconds 4 --edge 1.5 --seed 3 --bspm "
                              "af.csv --bspm-snr 15 -o af.h5");
    }

    void simulatedLeadsAreMarkedAndKeptInTheStudy() {
        const Recording leads = leadsOf("sinus.csv");
        QCOMPARE(leads.channels.size(), 64);
        QCOMPARE(leads.sampleCount(), 2000);
        QCOMPARE(leads.timeline.rateHz, 500);
        QCOMPARE(leads.origin, Origin::Synthetic);
        QVERIFY(leadsOf("sinus.h5").channels.at(20).samples == leads.channels.at(20).samples);
        QCOMPARE(readStudy(scratch_.path("sinus.h5")).recordings.size(), 1);
        QCOMPARE(runCli(scratch_, "simulate --bspm same.h5 -o ./same.h5").status, 2);
    }

    void aChangeOfRhythmShowsWindowByWindow() {
        QCOMPARE(classOf("sinus.h5"), "sinus");
        Recording both = leadsOf("sinus.csv");
        const Recording later = leadsOf("af.csv");
        for (std::size_t lead = 0; lead < both.channels.size(); ++lead)
            both.channels[lead].samples =
                (Signal(4000) << both.channels[lead].samples, later.channels[lead].samples)
                    .finished();
        writeChanged(both, "both.csv", [](float value, double timeS, Index lead) {
            return lead == 5 ? 0 : 1000 * value + 200 * std::sin(timeS + static_cast<double>(lead));
        });
        const QJsonObject answer = classify("both.csv");
        const QJsonArray windows = answer["windows"].toArray();
        QCOMPARE(windows.size(), 2);
        QCOMPARE(windows[0]["class"].toString(), "sinus");
        QVERIFY(windows[1]["class"].toString().startsWith("af-"));
        QCOMPARE(answer["dropped_leads"].toObject().keys(), QStringList{"vest A6"});
        VERIFY_CONTAINS(answer["caveat"].toString(), "only seen simulations");
        VERIFY_CONTAINS(runCli(scratch_, "classify both.csv").output, "The windows disagree");
    }

    void whatIsUnlikeTheTrainingDataIsUnknown() {
        Random random(1);
        writeChanged(leadsOf("af.csv"), "noise.csv",
                     [&](float, double, Index) { return random.normal(); });
        writeChanged(leadsOf("af.csv"), "tone.csv", [&](float, double timeS, Index lead) {
            return std::sin(2 * pi * 21 * timeS + static_cast<double>(lead)) +
                   0.1 * random.normal();
        });
        // Three random walks that all leads share are as smooth over the skin as an atrium.
        Frames walks = Frames::Zero(2000, 3);
        for (Index sample = 1; sample < walks.rows(); ++sample)
            for (Index walk = 0; walk < 3; ++walk)
                walks(sample, walk) = walks(sample - 1, walk) + static_cast<float>(random.normal());
        writeChanged(leadsOf("af.csv"), "walks.csv", [&](float, double timeS, Index lead) {
            const auto place = static_cast<float>(lead);
            return walks.row(std::lround(500 * timeS))
                .dot(Eigen::RowVector3f(std::sin(place), std::cos(place), std::sin(2 * place)));
        });
        for (const char* words : {"noise.csv", "tone.csv", "walks.csv"}) {
            const QJsonObject answer = classify(words);
            QCOMPARE(answer["class"].toString(), "unknown");
            QVERIFY(!answer["reason"].toString().isEmpty());
        }
    }

    void badInputIsRefusedWithItsCause() {
        scratch_.write("short.csv", "time_s,a,b,c\n0,1,2,3\n0.002,2,1,0\n0.004,0,0,1\n");
        const ProgramRun run = runCli(scratch_, "classify short.csv");
        QCOMPARE(run.status, 1);
        VERIFY_CONTAINS(run.messages, "short.csv: the recording is too short");
        VERIFY_CONTAINS(runCli(scratch_, "classify af.csv --model af.h5").messages,
                        "not a body-surface model");
        VERIFY_CONTAINS(runCli(scratch_, "classify af.csv --leads V9").messages, "no channel 'V9'");
        scratch_.write("bare.csv", "a,b,c\n1,2,3\n2,1,0\n0,0,1\n");
        VERIFY_CONTAINS(runCli(scratch_, "classify bare.csv").messages, "--rate");
    }

    // The labels are swapped, so only the lab's own model can give these answers.
    void aLabTrainsOnItsOwnLabels() {
        Random random(1);
        for (const auto& [file, label] :
             {std::pair{"sinus.csv", "af-fibrosis"}, {"af.csv", "sinus"}}) {
            Recording leads = leadsOf(file);
            leads.origin = Origin::Measured;
            for (int individual = 0; individual < 6; ++individual)
                writeChanged(
                    leads, fmt::format("lab/{0}/{0}-{1}.csv", label, individual),
                    [&](float value, double, Index) { return value + 1e-3 * random.normal(); });
        }
        VERIFY_RUNS(scratch_, "train bspm --data lab -o lab.h5");
        const QJsonObject answer = classify("lab/sinus/sinus-0.csv --model lab.h5");
        QCOMPARE(answer["class"].toString(), "sinus");
        VERIFY_CONTAINS(answer["caveat"].toString(), "lab's own");
        std::filesystem::create_directory(scratch_.path("lab/flutter"));
        VERIFY_CONTAINS(runCli(scratch_, "train bspm --data lab -o lab.h5").messages,
                        "names no rhythm");
    }

    void aFolderGetsARowForEachRecording() {
        for (const char* name : {"ward/sinus/one.csv", "ward/af/two.csv", "single/one.csv"})
            writeChanged(leadsOf(QString(name).contains("two") ? "af.csv" : "sinus.csv"), name,
                         [](float value, double, Index) { return value; });
        scratch_.write("ward/af/short.csv", "time_s,a,b,c\n0,1,2,3\n0.002,2,1,0\n0.004,0,0,1\n");
        const QJsonArray rows = runCli(scratch_, "classify --json ward").json().array();
        QCOMPARE(rows.size(), 3);
        VERIFY_CONTAINS(rows[0]["reason"].toString(), "too short");
        QCOMPARE(rows[1]["rhythm"].toString(), "af");
        QCOMPARE(rows[2]["rhythm"].toString(), "sinus");
        QCOMPARE(classOf("single"), "sinus");
        const QJsonDocument counts = runCli(scratch_, "evaluate bspm --data ward --json").json();
        for (const char* key : {"af_called_af", "af_called_unknown", "sinus_called_sinus"})
            QCOMPARE(counts[key].toInt(), 1);
    }

    void realEcgsGetTheirRhythmAndNoMechanism() {
        REQUIRE_REAL_DATA();
        const Classifiers models;
        std::map<SurfaceRhythm, Mean> right;
        Mean wrong;
        for (const Ecg& ecg :
             readEcgs(realData.toStdString() + "/ptbxl-rhythms", {.folds = {9}}).ecgs) {
            const auto truth = labelledRhythm(ecg.fibrillating, ecg.statements);
            if (truth != SurfaceRhythm::Sinus && truth != SurfaceRhythm::Af)
                continue;
            const Classification result = classifyRecording(recordingOf(ecg), models);
            right[*truth].add(result.rhythm.rhythm == truth ? 1 : 0);
            wrong.add(result.rhythm.rhythm != truth &&
                              result.rhythm.rhythm != SurfaceRhythm::Unknown
                          ? 1
                          : 0);
            QCOMPARE(result.overall.rhythm, result.rhythm.rhythm == SurfaceRhythm::Sinus
                                                ? RhythmClass::Sinus
                                                : RhythmClass::Unknown);
        }
        // Every one of these has ectopic beats, a block or AF.
        QCOMPARE_GE(right[SurfaceRhythm::Af].value(), 0.9);
        QCOMPARE_GE(right[SurfaceRhythm::Sinus].value(), 0.8);
        QCOMPARE_LE(wrong.value(), 0.06);
    }

    void aRealSingleBeatIsTooShortAndRealFibrillationIsNotSinus() {
        REQUIRE_REAL_DATA();
        const ProgramRun beat = runCli(scratch_, "classify", {realData + "/bspm/noisy_bspm.mat"});
        QCOMPARE(beat.status, 1);
        VERIFY_CONTAINS(beat.messages, "too short");
        const QJsonObject answer = classify(realData + "/iafdb/iaf1_afw.hea");
        QCOMPARE(answer["leads"].toInt(), 3);
        QCOMPARE_GT(answer["cancelled_beats"].toInt(), 100);
        QCOMPARE_NE(answer["class"].toString(), "sinus");
        QCOMPARE(answer["rhythm"].toString(), "af");
        const QJsonArray windows = answer["windows"].toArray();
        for (const auto& window : windows)
            QCOMPARE_NE(window.toObject()["class"].toString(), "sinus");
    }
};

ATRIALAB_SUITE(BodySurfaceTest);

} // namespace atrialab

#include "body_surface_test.moc"
