#include "cli/ecg/commands.h"
#include "ecg/metrics/comparison.h"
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
    return text +
           fmt::format("In brackets: real against real.\n\n{}", fmt::join(comparison.notes, "\n"));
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
    return root.dump(2, ' ', false, nlohmann::json::error_handler_t::replace);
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
    command->add_flag("--json", options->json, "Print JSON");
    command->add_option("-o,--output", options->output, "Also write that JSON to a file");
}

} // namespace atrialab
