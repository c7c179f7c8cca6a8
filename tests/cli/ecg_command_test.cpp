#include "base/statistics.h"
#include "cli/program.h"
#include "core/ecg_samples.h"
#include "ecg/beats/beats.h"
#include "ecg/beats/intervals.h"
#include "ecg/beats/rhythm.h"
#include "ecg/ecg_folder.h"
#include "ecg/metrics/comparison.h"
#include "ecg/quality_set/damage.h"
#include "ecg/quality_set/waveforms.h"
#include "io/signals/wfdb_header.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QRegularExpression>

namespace atrialab {

class EcgCommandTest : public QObject {
    Q_OBJECT

    static constexpr const char* tinyTraining =
        "train ecg --data hearts --residual-layers 2,1 --residual-channels 8 --skip-channels 8 "
        "--batch-size 4 --s4-dropout 0.2 --s4-layer-norm 1,0 --s4-bidirectional 0,1 ";

    static Frames meanBeatOf(const Ecg& ecg) {
        return withDerivedLeads(findRepeatedBeat(independentLeads(ecg.millivolts)).value().beat);
    }

    /// Over those of a class among the 100 of each that the shipped model made.
    double medianOf(EcgClass diagnosis, double (*measure)(const Frames& beat)) const {
        std::vector<double> values;
        for (const Ecg& ecg : made_)
            if (ecg.diagnosis == diagnosis && ecg.provenance.at("rhythm") == "regular")
                values.push_back(measure(meanBeatOf(ecg)));
        return median(values);
    }

    static Signal qrsOf(const Frames& beat, Lead lead) {
        return beat.col(static_cast<Index>(lead)).segment(beatCentre - 7, 15);
    }

    static void writeHearts(const Scratch& scratch) {
        writeEcgs(scratch.path("hearts"), formulaEcgs({EcgClass::Norm, EcgClass::Sttc}, 15, 1));
    }

    Scratch shared_;
    std::vector<Ecg> made_;

private slots:
    void initTestCase() {
        VERIFY_RUNS(shared_, "generate ecg --class NORM,MI,STTC,CD,HYP --count 100 -o made");
        made_ = readEcgs(shared_.path("made")).ecgs;
        QCOMPARE(made_.size(), 500U);
    }

    void recordsAreSyntheticWfdbWithExactLimbLeads() {
        const WfdbHeader header = readWfdbHeader(shared_.path("made/synthetic_MI_s1_0007.hea"));
        QCOMPARE(header.frameRateHz, 100.0);
        QCOMPARE(header.frames, 1000);
        std::string layout;
        for (const WfdbSignal& lead : header.specs)
            layout += lead.format == 16 && lead.unit == "mV" ? lead.name + " " : "?";
        QCOMPARE(layout, "I II III aVR aVL aVF V1 V2 V3 V4 V5 V6 ");
        for (const Ecg& ecg : made_) {
            QCOMPARE(ecg.origin, Origin::Synthetic);
            const auto steps = [&](Lead lead) -> Eigen::ArrayXf {
                return (1000 * ecg.lead(lead)).array().round();
            };
            QVERIFY((steps(Lead::III) == steps(Lead::II) - steps(Lead::I)).all());
            QVERIFY((-2 * steps(Lead::AVR) == steps(Lead::I) + steps(Lead::II)).all());
            QVERIFY((2 * steps(Lead::AVL) == steps(Lead::I) - steps(Lead::III)).all());
            QVERIFY((2 * steps(Lead::AVF) == steps(Lead::II) + steps(Lead::III)).all());
        }
    }

    void theSeedAndNotTheCountDecides() {
        const Scratch scratch;
        VERIFY_RUNS(scratch, "generate ecg --class CD --count 2 --format csv -o same");
        VERIFY_RUNS(scratch, "generate ecg --class CD --count 1 --seed 2 -o other");
        const Ecg same = readEcgs(scratch.path("same")).ecgs.at(1);
        QCOMPARE(same.origin, Origin::Synthetic);
        QCOMPARE_LE(largestDifference(same.millivolts, made_.at(1).millivolts), 0.0021F);
        QCOMPARE_GE(largestDifference(readEcgs(scratch.path("other")).ecgs.at(0).millivolts,
                                      made_.at(0).millivolts),
                    0.3F);
    }

    void theClassesShowTheirSigns() {
        using enum EcgClass;
        const auto pWaveMv = [](const Frames& beat) -> double {
            return beat.col(1).segment(beatCentre - 22, 12).maxCoeff() - beat(beatCentre - 7, 1);
        };
        const auto rWaveGrowthMv = [](const Frames& beat) -> double {
            return qrsOf(beat, Lead::V4).maxCoeff() - qrsOf(beat, Lead::V1).maxCoeff();
        };
        const auto sokolowLyonMv = [](const Frames& beat) -> double {
            return std::max(qrsOf(beat, Lead::V5).maxCoeff(), qrsOf(beat, Lead::V6).maxCoeff()) -
                   qrsOf(beat, Lead::V1).minCoeff();
        };
        const auto tWaveMv = [](const Frames& beat) -> double {
            return beat.col(static_cast<Index>(Lead::V5)).segment(beatCentre + 20, 12).mean();
        };
        const auto qrsSpreadMs = [](const Frames& beat) -> double {
            const Signal speed =
                (beat.middleRows(beatCentre - 10, 20) - beat.middleRows(beatCentre - 9, 20))
                    .rowwise()
                    .norm();
            return 10 * speed.sum() * speed.sum() / speed.squaredNorm();
        };
        QCOMPARE_GE(medianOf(Norm, pWaveMv), 0.07);
        QCOMPARE_GE(medianOf(Norm, rWaveGrowthMv), 0.7);
        QCOMPARE_GE(medianOf(Hyp, sokolowLyonMv), medianOf(Norm, sokolowLyonMv) + 0.5);
        QCOMPARE_LE(medianOf(Sttc, tWaveMv), medianOf(Norm, tWaveMv) / 2);
        QCOMPARE_GE(medianOf(Cd, qrsSpreadMs), medianOf(Norm, qrsSpreadMs) + 10);
    }

    void rateAndRhythmAreAsAskedFor() {
        const Scratch scratch;
        for (const auto& [rate, rhythm] :
             {std::pair(48, "regular"), {130, "regular"}, {90, "irregular"}}) {
            VERIFY_RUNS(
                scratch,
                QString("generate ecg --class MI --count 9 --heart-rate %1 --rhythm %2 -o %1")
                    .arg(rate)
                    .arg(rhythm));
            std::vector<double> rates;
            std::vector<double> variabilities;
            for (const Ecg& ecg : readEcgs(scratch.path(std::to_string(rate))).ecgs) {
                const EcgRhythm found = rhythmOf(findQrsTimes(ecg.millivolts));
                rates.push_back(found.beatsPerMinute());
                variabilities.push_back(found.variability);
            }
            VERIFY_NEAR(median(rates), rate, 2);
            QCOMPARE(median(variabilities) > 0.1, rate == 90);
        }
    }

    void statementsShowAndTheManifestMarksTheirBeats() {
        const Scratch scratch;
        VERIFY_RUNS(scratch,
                    "generate ecg --statement pvc,CLBBB --age 71 --sex female --count 9 -o made");
        VERIFY_RUNS(scratch, "generate ecg --statement AFIB --count 9 -o made");
        const QStringList rows =
            QString::fromStdString(readBytes(scratch.path("made/manifest.csv")))
                .trimmed()
                .split('\n');
        const std::vector<Ecg> ecgs = readEcgs(scratch.path("made")).ecgs;
        QCOMPARE(rows.size(), 19);
        Mean irregular;
        Mean foundAgain;
        std::vector<double> qrsMs;
        for (int row = 1; const Ecg& ecg : ecgs) {
            const QStringList cells = rows[row++].split(',');
            const Beats beats = findBeats(independentLeads(ecg.millivolts));
            if (ecg.name.starts_with("synthetic_AFIB")) {
                irregular.add(rhythmOf(timesOf(beats)).variability > 0.06 ? 1 : 0);
                continue;
            }
            QVERIFY(ecg.ageYears == 71 && ecg.sex == Sex::Female &&
                    statesAnyOf(ecg.statements, "CLBBB"));
            qrsMs.push_back(measureIntervals(ecg).qrsMs);
            const double time =
                ecgRateHz * cells[9].split(' ').at(cells[10].split(' ').indexOf("V")).toDouble();
            foundAgain.add(std::ranges::any_of(beats,
                                               [&](const Beat& beat) {
                                                   return beat.unusual &&
                                                          std::abs(beat.time - time) < 6;
                                               })
                               ? 1
                               : 0);
        }
        QCOMPARE_GE(irregular.value(), 0.75);
        QCOMPARE_GE(foundAgain.value(), 0.6);
        QCOMPARE_GE(median(qrsMs), 120);
        VERIFY_CONTAINS(runCli(scratch, "generate ecg --statement AFIB,1AVB -o x").messages,
                        "no ECG shows AFIB and 1AVB");
        QCOMPARE(runCli(scratch, "generate ecg --statement XYZ -o x").status, 2);
        QCOMPARE(runCli(scratch, "generate ecg -o x").status, 2);
    }

    void weightsOfTheFirstArchitectureStillGenerate() {
        const Scratch scratch;
        const QString model =
            "generate ecg --model " + QString::fromStdString(fixture("ecg-v1.h5"));
        VERIFY_RUNS(scratch, model + " --class NORM --heart-rate 70 --rhythm regular -o made");
        VERIFY_NEAR(measureIntervals(readEcgs(scratch.path("made")).ecgs.at(0)).rateBpm, 70, 2);
        VERIFY_CONTAINS(runCli(scratch, model + " --statement PVC -o x").messages, "no statements");
    }

    void realRhythmsPassAndDamagedOnesDoNot() {
        REQUIRE_REAL_DATA();
        const Scratch scratch;
        std::vector<Ecg> ecgs =
            readEcgs(realData.toStdString() + "/ptbxl-rhythms", {.folds = {9}}).ecgs;
        ecgs.resize(100);
        writeEcgs(scratch.path("real"), [&] {
            for (int number = 0; Ecg & ecg : ecgs)
                ecg.name = std::to_string(++number);
            return ecgs;
        }());
        Random random(1);
        for (int number = 0; Ecg & ecg : ecgs)
            ecg.millivolts =
                damagedBy(++number % 2 == 0 ? Damage::DeadStretch : Damage::StraightSegments,
                          ecg.millivolts, random);
        writeEcgs(scratch.path("damaged"), ecgs);
        QCOMPARE_GE(runCli(scratch, "score real").output.count("like a real ECG"), 90);
        QCOMPARE_LE(runCli(scratch, "score damaged").output.count("like a real ECG"), 10);
    }

    void theyAreRealisticAndDiverse() {
        REQUIRE_REAL_DATA();
        const EcgReference reference(
            readEcgs(realData.toStdString() + "/ptbxl", {.folds = {9}}).ecgs, {}, 1);
        const std::vector<ComparedFigure> figures =
            reference.fidelityOf(FeatureSet::of(made_)).figures;
        QCOMPARE_GE(figures.at(0).synthetic, 0.8);
        QCOMPARE_GE(figures.at(1).synthetic, 0.5);
        QCOMPARE_GE(figures.at(3).synthetic, 0.8);
    }

    void anyFolderIsComparedWithAnyOther() {
        const Scratch scratch;
        writeHearts(scratch);
        scratch.write("hearts/broken.hea", "broken 12 100 1000\n");
        VERIFY_RUNS(scratch, "generate ecg --class NORM,STTC --count 12 -o made");
        const ProgramRun run =
            runCli(scratch, "evaluate ecg --real hearts --synthetic made --json");
        VERIFY_CONTAINS(run.messages, "Skipped broken");
        const QJsonArray figures = run.json().object()["figures"].toArray();
        QCOMPARE(figures.size(), 13);
        QCOMPARE_GE(figures[12].toObject()["synthetic"].toDouble(), 0.95);
        QCOMPARE(figures[0].toObject()["synthetic"].toDouble(), 0.0);
        QCOMPARE_GE(figures[0].toObject()["real"].toDouble(), 0.7);

        const ProgramRun few =
            runCli(scratch, "evaluate ecg --real hearts --synthetic hearts/heart0.hea");
        QCOMPARE(few.status, 1);
        VERIFY_CONTAINS(few.messages, "needs at least 6 of each");
    }

    void realEcgsScoreAboveWaveformsAndBackwardBeats() {
        REQUIRE_REAL_DATA();
        const Scratch scratch;
        std::vector<Ecg> ecgs = readEcgs(realData.toStdString() + "/cinc2021").ecgs;
        Random random(99);
        ecgs.push_back({drawWaveforms(random), "waves"});
        ecgs.push_back({ecgs[2].millivolts.colwise().reverse(), "backwards"});
        writeEcgs(scratch.path("in"), ecgs);
        const QString table = runCli(scratch, "score in").output;
        VERIFY_CONTAINS(table, QRegularExpression("waves,measured,,0.0\\d+,noise"));
        VERIFY_CONTAINS(table, QRegularExpression("backwards,.*,almost an ECG"));
        std::map<std::string, double> scores;
        const QJsonArray rows = runCli(scratch, "score in --json").json().array();
        for (const auto& row : rows)
            scores[row.toObject()["name"].toString().toStdString()] =
                row.toObject()["score"].toDouble();
        const auto scoreOf = [&](const std::string& name) { return scores.at(name); };
        for (int real = 0; real < 6; ++real)
            QCOMPARE_GT(scoreOf(ecgs[real].name), std::max(scoreOf("waves"), scoreOf("backwards")));
    }

    void aResumedTrainingEqualsAnUnbrokenOne() {
        const Scratch scratch;
        writeHearts(scratch);
        const QString train = tinyTraining;
        VERIFY_RUNS(scratch, train + "--steps 50 --work whole -o whole.h5");
        // The rate only rises in a run this short, so it is the longer one's beginning.
        VERIFY_RUNS(scratch, train + "--steps 8 --work parts --only trace");
        QVERIFY(!std::filesystem::exists(scratch.path("ecg.h5")));
        VERIFY_RUNS(scratch, train + "--steps 50 --work parts -o parts.h5");
        for (const char* name : {"whole", "parts", "whole/step-0"})
            VERIFY_RUNS(scratch,
                        QString("generate ecg --class STTC --model %1.h5 -o %1-made").arg(name));
        const auto madeBy = [&](const char* folder) {
            return readEcgs(scratch.path(folder)).ecgs.at(0).millivolts;
        };
        QCOMPARE(largestDifference(madeBy("whole-made"), madeBy("parts-made")), 0.0F);
        QCOMPARE_GT(largestDifference(madeBy("whole-made"), madeBy("whole/step-0-made")), 0.0F);

        VERIFY_CONTAINS(runCli(scratch, train + "--steps 50 --work parts --seed 2").messages,
                        "another 'seed'");
        VERIFY_CONTAINS(runCli(scratch, "generate ecg --class MI --model whole.h5 -o x").messages,
                        "trained without the class MI");
        VERIFY_CONTAINS(runCli(scratch, train + "--patch 3").messages, "must be 1, 2, 4 or 8");
        QCOMPARE(runCli(scratch, train + "--s4-state 2.5").status, 2);
        QCOMPARE(runCli(scratch, "generate ecg --class AF -o x").status, 2);
    }

    void thePapersConfigurationTakesAStep() {
        const Scratch scratch;
        writeHearts(scratch);
        const ProgramRun run = runCli(scratch, "--progress json train ecg --data hearts --preset "
                                               "paper --only trace --batch-size 1 --steps 1");
        QVERIFY2(run.status == 0, qPrintable(run.messages));
        VERIFY_CONTAINS(run.messages, "Training: step 1,");
        // 48 layers of at least four matrices of 256 by 256, each with two moments.
        QCOMPARE_GE(std::filesystem::file_size(scratch.path("ecg-work/stages/trace-checkpoint.h5")),
                    48U * 4 * 256 * 256 * 3 * sizeof(float));
    }

    void aQualitySetIsBuiltLearntAndTested() {
        const Scratch scratch;
        writeHearts(scratch);
        const QString build =
            "generate ecg-quality-set --data hearts --count 40 --gan-steps 4 -o set";
        VERIFY_RUNS(scratch, build);
        VERIFY_CONTAINS(runCli(scratch, build).messages, "there already");
        QCOMPARE(readEcgs(scratch.path("set/train/4")).ecgs.size(), 24U);
        QCOMPARE(readEcgs(scratch.path("set/test/3")).ecgs.at(0).origin, Origin::Synthetic);
        VERIFY_RUNS(scratch, "train ecg-evaluator --set set --steps 40");
        const ProgramRun scores =
            runCli(scratch, "evaluate ecg-evaluator --set set --evaluator ecg-evaluator.h5 --json");
        QCOMPARE_GE(scores.json()["accuracy"].toDouble(), 0.6);
    }
};

ATRIALAB_SUITE(EcgCommandTest);

} // namespace atrialab

#include "ecg_command_test.moc"
