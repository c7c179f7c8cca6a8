#include "cli/rating/commands.h"
#include "cli/review/drawing_program.h"
#include "io/temporary_folder.h"
#include "io/text.h"
#include "jobs/rate_with_model.h"
#include "rating/results/report.h"

namespace atrialab {
namespace {

struct RatingReportOptions {
    Path key;
    std::vector<Path> answers;
    rating::Rules rules;
    Path evaluatedPack;
    std::vector<Path> outputs;
    bool json = false;
};

struct RatingModelOptions {
    Path pack;
    Path model;
    Path output;
};

void runRatingModel(const RatingModelOptions& options, Console& console) {
    checkOutput(options.output, {options.pack, options.model});
    writeAnswers(options.output, rateWithEvaluator(rating::readPack(options.pack), options.model));
    console.result(options.output.string() + ": the evaluator model's answers");
}

void runRatingReport(const RatingReportOptions& options, Console& console) {
    const auto extensionOf = [](const Path& path) { return keyOf(path.extension().string()); };
    for (const Path& output : options.outputs) {
        if (const std::string type = extensionOf(output);
            type != "csv" && type != "pdf" && type != "png")
            throw Error("{}: the extension must be .csv, .pdf or .png", output.string());
        checkOutput(output, {options.key});
    }
    const rating::Key key = rating::readKey(options.key);
    std::vector<Path> answers = options.answers;
    const TemporaryFolder scratch;
    if (!options.evaluatedPack.empty()) {
        const rating::Pack pack = rating::readPack(options.evaluatedPack);
        if (pack.id != key.packId)
            throw Error("{}: this is not the pack of {}", options.evaluatedPack.string(),
                        options.key.string());
        writeAnswers(answers.emplace_back(scratch.path() / "evaluator.json"),
                     rateWithEvaluator(pack));
    }
    const rating::Panel panel = mergeAnswers(key, answers);
    console.warn(panel.warnings);
    if (panel.raters.empty() && !panel.warnings.empty())
        throw Error("no answers to the pack of {} could be used. {}", options.key.string(),
                    panel.warnings.front());
    if (panel.raters.empty())
        throw Error(
            "there are no answers to the pack of {}; give the raters' files or their folder",
            options.key.string());
    const rating::Report report({panel, options.rules});
    for (const Path& output : options.outputs)
        if (extensionOf(output) == "csv")
            report.writeCsv(output);
        else
            runDrawingProgram({.output = output,
                               .rating = {.key = options.key,
                                          .answers = {answers.begin(), answers.end()},
                                          .notSure = nameOf(options.rules.notSure),
                                          .ties = nameOf(options.rules.ties)}},
                              console);
    console.result(options.json ? report.asJson() : report.asText());
}

} // namespace

void addRatingReportCommands(CLI::App& group, Console& console) {
    const auto [command, options] = addCommand(
        group, console, "report", "Merge the raters' answers, and give the statistics",
        "rating report answers --key key.json -o results.pdf -o results.csv", runRatingReport);
    command->add_option("ANSWERS", options->answers, "Files of answers, or folders with them")
        ->default_str("");
    command->add_option("--key", options->key, "The questionnaire's key")->required();
    addChoice<rating::NotSureRule>(*command, "--not-sure", options->rules.notSure,
                                   "How \"Not sure\" counts");
    addChoice<rating::TieRule>(*command, "--ties", options->rules.ties,
                               "How a tied majority vote counts");
    command->add_option("--evaluator", options->evaluatedPack,
                        "The pack, for the ECG evaluator model to rate too");
    command
        ->add_option("-o,--output", options->outputs,
                     "A report (.pdf), its plots (.png) or its tables (.csv); repeatable")
        ->allow_extra_args(false)
        ->default_str("");
    command->add_flag("--json", options->json, "Print the results as JSON");

    const auto [model, modelOptions] =
        addCommand(group, console, "model", "Have the ECG evaluator model answer a questionnaire",
                   "rating model pack.h5 -o answers/evaluator.json", runRatingModel);
    model->add_option("PACK", modelOptions->pack, "The pack")->required();
    model->add_option("-o,--output", modelOptions->output, "Its answers")->required();
    model->add_option("--model", modelOptions->model, "By default the shipped evaluator");
}

} // namespace atrialab
