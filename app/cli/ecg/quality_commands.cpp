#include "base/statistics.h"
#include "cli/ecg/commands.h"
#include "ecg/beats/intervals.h"
#include "ecg/features.h"
#include "forest/scores.h"
#include "io/text/spreadsheet_text.h"
#include "jobs/ecg/quality_set.h"
#include "learn/ecg/evaluator.h"
#include "learn/ecg/generator.h"

#include <nlohmann/json.hpp>

namespace atrialab {
namespace {

struct ScoreEcgOptions {
    EcgSource ecgs;
    Path evaluator;
    bool json = false;
    Path output;
};

struct QualitySetOptions {
    EcgSource real;
    QualitySetSettings settings;
    Path folder;
};

struct TrainEvaluatorOptions {
    Path set;
    Index steps = 1200;
    Path workFolder = "ecg-evaluator-work";
    Path output = "ecg-evaluator.h5";
};

struct EvaluateEvaluatorOptions {
    Path set;
    Path evaluator;
    std::vector<Path> generators;
    RealEcgSource real;
    EcgOrder order{.count = 100};
    bool json = false;
};

void runScoreEcg(const ScoreEcgOptions& options, Console& console) {
    if (!options.output.empty())
        checkOutput(options.output, {options.ecgs.path});
    const std::vector<Ecg> ecgs = options.ecgs.read(console, console.progress());
    const std::vector<QualityVote> votes = scoreEcgs(ecgs, options.evaluator);
    std::string table = "name,origin,label,score,quality,rate_bpm,pr_ms,qrs_ms,qt_ms\n";
    nlohmann::ordered_json list;
    for (std::size_t index = 0; index < ecgs.size(); ++index) {
        const Ecg& ecg = ecgs[index];
        const QualityVote& vote = votes[index];
        const std::string label = ecg.diagnosis ? nameOf(*ecg.diagnosis) : "";
        table += fmt::format("{},{},{},{:.3f},{}", csvCell(ecg.name), nameOf(ecg.origin), label,
                             vote.score(), nameOf(vote.likeliest()));
        list.push_back(
            {{"name", ecg.name},
             {"origin", nameOf(ecg.origin)},
             {"label", label},
             {"score", vote.score()},
             {"quality", nameOf(vote.likeliest())},
             {"probabilities", std::vector(vote.probabilities.begin(), vote.probabilities.end())}});
        const EcgIntervals measured = measureIntervals(ecg);
        for (const auto& [key, value] : {std::pair("rate_bpm", measured.rateBpm),
                                         {"pr_ms", measured.prMs},
                                         {"qrs_ms", measured.qrsMs},
                                         {"qt_ms", measured.qtMs}}) {
            table += std::isnan(value) ? "," : fmt::format(",{:.0f}", value);
            list.back()[key] = std::round(value);
        }
        table += '\n';
    }
    if (!options.output.empty())
        writeText(options.output,
                  list.dump(2, ' ', false, nlohmann::json::error_handler_t::replace));
    console.result(options.json ? list.dump(2, ' ', false, nlohmann::json::error_handler_t::replace)
                                : table);
}

void runQualitySet(const QualitySetOptions& options, Console& console) {
    makeEcgFolder(options.folder);
    const Progress progress = console.progress();
    console.result(buildQualitySet(options.real.read(console, progress.part(0, 0.1)),
                                   options.settings, options.folder, progress.part(0.1, 1)));
}

QualityExamples qualityExamplesIn(const Path& set, const char* part, Console& console) {
    std::vector<std::string> warnings;
    QualityExamples examples = readQualitySet(set, part, warnings);
    console.warn(warnings);
    return examples;
}

void runTrainEvaluator(const TrainEvaluatorOptions& options, Console& console) {
    checkOutput(options.output);
    trainEcgEvaluator(qualityExamplesIn(options.set, "train", console), options.steps,
                      options.workFolder, options.output, console.progress());
    console.result(options.output.string() + ": use these weights with --evaluator");
}

/// The groups of a quality set that a record counts in.
std::vector<std::string> kindsOf(const Ecg& ecg, EcgQuality quality) {
    if (ecg.provenance.contains("error"))
        return {"made by " + ecg.provenance.at("made_by"), "with " + ecg.provenance.at("error")};
    if (quality != EcgQuality::Real)
        return {};
    std::vector<std::string> kinds{"real"};
    for (const std::string& code : codesOf(ecg.statements & statementsNamed(mainStatements)))
        kinds.push_back("real, with " + code);
    if (ecg.provenance.contains("noise"))
        kinds.emplace_back("real, with added noise");
    return kinds;
}

Scores scoreEvaluator(const QualityExamples& examples, const Path& evaluator) {
    std::vector<int> truths;
    std::vector<int> answers;
    std::map<std::string, Mean> passed;
    for (int quality = 0; quality < ecgQualityCount; ++quality) {
        auto ecg = examples.at(quality).begin();
        for (const QualityVote& vote : scoreEcgs(examples.at(quality), evaluator)) {
            for (const std::string& kind : kindsOf(*ecg++, static_cast<EcgQuality>(quality)))
                passed[kind].add(vote.likeliest() == EcgQuality::Real ? 100 : 0);
            truths.push_back(quality);
            answers.push_back(static_cast<int>(vote.likeliest()));
        }
    }
    const Confusion counts = confusionOf(truths, answers, ecgQualityCount);
    std::string text = fmt::format("Accuracy {:.3f} and macro F1 {:.3f} on {} held-out records\n\n"
                                   "{:22}     1     2     3     4      F1\n",
                                   1.0 * counts.trace() / counts.sum(), macroScores(counts).f1,
                                   truths.size(), "Truth, and answer");
    for (Index quality = 0; quality < ecgQualityCount; ++quality) {
        const Eigen::VectorXi row = counts.row(quality).head(ecgQualityCount);
        text += fmt::format("{} {:20}{:6}{:8.3f}\n", quality + 1,
                            nameOf(static_cast<EcgQuality>(quality)),
                            fmt::join(row.begin(), row.end(), ""), classScores(counts, quality).f1);
    }
    text += "\nPassed   Of\n";
    for (const auto& [kind, share] : passed)
        text += fmt::format("{:5.0f}%{:5.0f}  {}\n", share.value(), share.weight(), kind);
    return {
        text,
        {{"accuracy", 1.0 * counts.trace() / counts.sum()}, {"macro_f1", macroScores(counts).f1}}};
}

std::string checkpointsInWords(const EvaluateEvaluatorOptions& options, Console& console) {
    const Progress progress = console.progress();
    std::vector<std::string> skipped;
    const EcgReference reference =
        options.real.read(options.order.seed, console, progress.part(0, 0.2), skipped);
    std::string text = "\n     Score Precision   Density  Generator\n";
    Frames figures(options.generators.size(), 3);
    for (Index row = 0; row < figures.rows(); ++row) {
        progress(0.2 + 0.8 * static_cast<double>(row) / static_cast<double>(figures.rows()),
                 "Generating ECGs");
        const Path& generator = options.generators[row];
        const std::vector<Ecg> ecgs = generateEcgs(orderForEachClass(options.order), generator, {});
        const std::vector<ComparedFigure> fidelity =
            reference.fidelityOf(FeatureSet::of(ecgs)).figures;
        const Vec3 three(meanQualityScore(scoreEcgs(ecgs, options.evaluator)),
                         fidelity.at(static_cast<std::size_t>(ManifoldMetric::Precision)).synthetic,
                         fidelity.at(static_cast<std::size_t>(ManifoldMetric::Density)).synthetic);
        figures.row(row) = three.cast<float>();
        text += fmt::format("{:10.3f}  {}\n", fmt::join(three.begin(), three.end(), ""),
                            generator.string());
    }
    const Frames standard = standardisedBy(figures, figures);
    const auto correlationWith = [&](Index column) {
        return standard.col(0).cwiseProduct(standard.col(column)).mean();
    };
    return text +
           fmt::format("Pearson's r of the score: {:.2f} with precision, {:.2f} with density\n",
                       correlationWith(1), correlationWith(2));
}

void runEvaluateEvaluator(const EvaluateEvaluatorOptions& options, Console& console) {
    Scores scores =
        scoreEvaluator(qualityExamplesIn(options.set, "test", console), options.evaluator);
    if (!options.generators.empty())
        scores.inWords += checkpointsInWords(options, console);
    console.result(scores, options.json);
}

void addScoreEcg(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "score", "Say how much each 12-lead ECG looks like a real one",
                   "score record.hea", runScoreEcg);
    options->ecgs.addOptionsTo(*command, "path", "An ECG in any format, or a folder of them")
        ->required();
    addEcgEvaluatorOption(*command, options->evaluator);
    command->add_flag("--json", options->json, "Print JSON, with each class's probability");
    command->add_option("-o,--output", options->output, "Also write that JSON to a file");
}

void addQualitySet(CLI::App& generate, Console& console) {
    const auto [command, options] = addCommand(
        generate, console, "ecg-quality-set", "The four classes that the ECG evaluator learns",
        "generate ecg-quality-set --data ptb-xl -o quality-set", runQualitySet);
    options->real.addOptionsTo(*command, "--data", "PTB-XL, or any folder of ECGs with classes")
        ->required();
    command->add_option("-o,--output", options->folder, "A folder, which gets real records too")
        ->required();
    command->add_option("--count", options->settings.count, "The most real ECGs, for training")
        ->check(within(40, 1e5));
    command->add_option("--gan-steps", options->settings.ganSteps, "How long the GAN trains")
        ->check(within(2, 1e6));
    command->add_option("--seed", options->settings.seed, "For all that is made")
        ->check(seedRange());
}

void addTrainEvaluator(CLI::App& train, Console& console) {
    const auto [command, options] =
        addCommand(train, console, "ecg-evaluator", "The five networks that score an ECG's quality",
                   "train ecg-evaluator --set quality-set", runTrainEvaluator);
    command->add_option("--set", options->set, "From 'generate ecg-quality-set'")->required();
    command->add_option("--steps", options->steps, "Of 32 records, for each network")
        ->check(within(1, 1e7));
    command->add_option("--work", options->workFolder, "A folder for the checkpoints");
    command->add_option("-o,--output", options->output, "Where to write the weights");
}

void addEvaluateEvaluator(CLI::App& evaluate, Console& console) {
    const auto [command, options] = addCommand(
        evaluate, console, "ecg-evaluator",
        "The ECG evaluator on held-out patients, and beside fidelity",
        "evaluate ecg-evaluator --set quality-set --real ptb-xl --generators ecg-work/step-*.h5",
        runEvaluateEvaluator);
    command->add_option("--set", options->set, "From 'generate ecg-quality-set'")->required();
    addEcgEvaluatorOption(*command, options->evaluator);
    CLI::Option* real = options->real.addOptionsTo(*command);
    command
        ->add_option("--generators", options->generators,
                     "Three or more checkpoints, to correlate its score with precision and density")
        ->expected(3, 1000)
        ->needs(real);
    command->add_flag("--json", options->json, "Only accuracy and macro F1, as JSON")
        ->excludes("--generators");
    command->add_option("--count", options->order.count, "To generate of each class")
        ->check(within(6, 1e4));
    addEcgSamplerOptions(*command, options->order);
}

} // namespace

void addEcgQualityCommands(CLI::App& program, Console& console) {
    addScoreEcg(program, console);
    addQualitySet(*program.get_subcommand("generate"), console);
    addTrainEvaluator(*program.get_subcommand("train"), console);
    addEvaluateEvaluator(*program.get_subcommand("evaluate"), console);
}

} // namespace atrialab
