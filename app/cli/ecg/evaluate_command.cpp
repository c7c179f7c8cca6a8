#include "cli/ecg/commands.h"
#include "ecg/metrics/comparison.h"
#include "ecg/metrics/tells.h"
#include "learn/ecg/detector.h"
#include "learn/ecg/evaluator.h"
#include "learn/ecg/generator.h"

#include <nlohmann/json.hpp>

namespace atrialab {
namespace {

struct EvaluateEcgOptions {
    RealEcgSource real;
    Path synthetic;
    EcgOrder order{.count = EcgReference::countPerClass};
    Path model;
    Path evaluator;
    bool network = false;
    bool statements = false;
    bool json = false;
    Path output;
};

std::string groupName(const ClassFidelity& group) {
    return group.diagnosis ? nameOf(*group.diagnosis) : "all";
}

std::string comparisonAsText(const EcgComparison& comparison) {
    const auto cell = [](double value) {
        return std::isfinite(value) ? fmt::format("{:.3f}", value) : "-";
    };
    std::string text = fmt::format("{:50}{:>10}{:>10}\n", "", "Synthetic", "Real");
    for (const ComparedFigure& figure : comparison.figures)
        text += fmt::format("{:50}{:>10}{:>10}\n", figure.words, cell(figure.synthetic),
                            cell(figure.real));
    text += fmt::format("\nClass Count{:>16}\n", fmt::join(namesOf(ManifoldMetric{}), ""));
    for (const ClassFidelity& group : comparison.classes) {
        text += fmt::format("{:5}{:6}", groupName(group), group.count);
        for (Index metric = 0; metric < group.real.size(); ++metric)
            text += fmt::format("{:>16}", cell(group.synthetic[metric]) + " (" +
                                              cell(group.real[metric]) + ")");
        text += '\n';
    }
    text +=
        fmt::format("In brackets: real against real.\n\n{}\n", fmt::join(comparison.notes, "\n"));
    text += "\nThe strongest tells. An AUC above 0.5 means more in these than in real ones.\n";
    for (const ComparedFigure& tell : comparison.tells)
        text +=
            fmt::format("{:50}{:>10}{:>10}\n", tell.words, cell(tell.synthetic), cell(tell.real));
    if (!comparison.statements.empty())
        text += "\nRecognised   Synthetic      Real   Of real   Ratio  False alarms\n";
    for (const Recognition& each : comparison.statements)
        text += fmt::format("{:12}{:10.2f}{:10.2f}{:10}{:>8}{:14.2f}\n", each.statement,
                            each.synthetic, each.real, each.realCount,
                            cell(each.synthetic / each.real), each.falseAlarms);
    return text;
}

std::string comparisonAsJson(const EcgComparison& comparison) {
    nlohmann::ordered_json root;
    for (const ComparedFigure& figure : comparison.figures)
        root["figures"].push_back({{"name", figure.name},
                                   {"words", figure.words},
                                   {"synthetic", figure.synthetic},
                                   {"real", figure.real}});
    for (const ClassFidelity& group : comparison.classes) {
        nlohmann::ordered_json& entry = root["classes"][groupName(group)];
        entry["count"] = group.count;
        for (Index metric = 0; metric < group.real.size(); ++metric)
            entry[nameOf(static_cast<ManifoldMetric>(metric))] = {
                {"synthetic", group.synthetic[metric]}, {"real", group.real[metric]}};
    }
    root["notes"] = comparison.notes;
    for (const ComparedFigure& tell : comparison.tells)
        root["tells"].push_back(
            {{"words", tell.words}, {"synthetic", tell.synthetic}, {"real", tell.real}});
    for (const Recognition& each : comparison.statements)
        root["statements"][each.statement] = {{"synthetic", each.synthetic},
                                              {"real", each.real},
                                              {"real_count", each.realCount},
                                              {"false_alarms", each.falseAlarms}};
    return root.dump(2, ' ', false, nlohmann::json::error_handler_t::replace);
}

void addDetection(const std::array<EcgSides, 2>& sides, const EvaluateEcgOptions& options,
                  EcgComparison& comparison) {
    constexpr std::size_t tellsShown = 6;
    const std::uint64_t seed = options.order.seed;
    const Detection made = tellApart(sides[0][0], sides[0][1], seed);
    const Detection real = tellApart(sides[1][0], sides[1][1], seed);
    comparison.figures.push_back(
        {"auc_features", "AUC of a forest that tells them from real ones", made.auc, real.auc});
    for (const auto& [words, auc] : std::span(made.tells).first(tellsShown))
        comparison.tells.push_back(
            {"", words, auc,
             std::ranges::find(real.tells, words, &std::pair<std::string, double>::first)->second});
    if (options.network)
        comparison.figures.push_back({"auc_network", "AUC of a small CNN on the trace",
                                      aucOfNetwork(sides[0][0], sides[0][1], seed),
                                      aucOfNetwork(sides[1][0], sides[1][1], seed)});
}

/// Those of `synthetic` with each main statement, or else the generator's.
std::map<std::string, std::vector<Ecg>> ecgsByStatement(const std::vector<Ecg>& synthetic,
                                                        const EvaluateEcgOptions& options) {
    std::map<std::string, std::vector<Ecg>> groups;
    for (const std::string& code : codesOf(statementsNamed(mainStatements))) {
        EcgOrder order = options.order;
        order.wish.statements = statementsNamed(code);
        order.count = std::min<Index>(order.count, 60);
        if (options.synthetic.empty())
            groups[code] = generateEcgs({order}, options.model, {});
        else
            for (const Ecg& ecg : synthetic)
                if ((ecg.statements & order.wish.statements).any())
                    groups[code].push_back(ecg);
    }
    return groups;
}

void runEvaluateEcg(const EvaluateEcgOptions& options, Console& console) {
    if (!options.output.empty())
        checkOutput(options.output, {options.real.ecgs.selection.labelTable});
    const Progress progress = console.progress();
    std::vector<std::string> skipped;
    std::vector<Ecg> synthetic;
    if (!options.synthetic.empty())
        synthetic =
            EcgSource{options.synthetic, {.reading = options.real.ecgs.selection.reading}}.read(
                console, progress.part(0, 0.05), &skipped);
    const EcgReference reference =
        options.real.read(options.order.seed, console, progress.part(0.05, 0.35), skipped);
    if (options.synthetic.empty())
        synthetic = generateEcgs(orderForEachClass(options.order), options.model,
                                 progress.part(0.35, 0.55));

    EcgComparison comparison = reference.compare(synthetic, progress.part(0.55, 1));
    comparison.figures.push_back(
        {"quality_score", "The evaluator's quality score, mean",
         meanQualityScore(scoreEcgs(synthetic, options.evaluator)),
         meanQualityScore(scoreEcgs(reference.realEcgs(), options.evaluator))});
    addDetection(reference.sidesToTellApart(synthetic), options, comparison);
    if (options.statements)
        comparison.statements =
            recognitionOf(ecgsByStatement(synthetic, options), reference.trainingEcgs(),
                          reference.realEcgs(), options.order.seed);
    if (const auto made = std::ranges::count(reference.realEcgs(), Origin::Synthetic, &Ecg::origin))
        comparison.notes.push_back(fmt::format(
            "{} of the ECGs that were given as real say that they are synthetic.", made));
    if (!options.output.empty()) {
        // Whoever reads only the file must learn of skipped records too.
        EcgComparison whole = comparison;
        whole.notes.insert(whole.notes.end(), skipped.begin(), skipped.end());
        writeText(options.output, comparisonAsJson(whole));
    }
    console.result(options.json ? comparisonAsJson(comparison) : comparisonAsText(comparison));
}

} // namespace

void addEvaluateEcg(CLI::App& evaluate, Console& console) {
    const auto [command, options] = addCommand(
        evaluate, console, "ecg", "Synthetic ECGs against real ones, beside real against real",
        "evaluate ecg --real ptb-xl --synthetic synthetic", runEvaluateEcg);
    options->real.addOptionsTo(*command)->required();
    command->add_option("--synthetic", options->synthetic,
                        "Any folder of ECGs; by default the generator makes them");
    command->add_option("--count", options->order.count, "To generate of each class")
        ->check(within(6, 1e4));
    addEcgSamplerOptions(*command, options->order);
    addEcgGeneratorOption(*command, options->model);
    addEcgEvaluatorOption(*command, options->evaluator);
    command->add_flag("--cnn", options->network,
                      "Also train a small network to tell them from real ones");
    command->add_flag(
        "--statements", options->statements,
        "Also say how often a classifier of real ECGs recognises each main statement");
    command->add_flag("--json", options->json, "Print JSON");
    command->add_option("-o,--output", options->output, "Also write that JSON to a file");
}

} // namespace atrialab
