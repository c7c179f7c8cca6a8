#include "cli/commands.h"
#include "jobs/evaluate_fibmap.h"

namespace atrialab {
namespace {

void runEvaluateFibMap(const FibMapEvaluation& settings, Console& console) {
    console.result(evaluateFibMap(settings, console.progress()));
}

} // namespace

void addEvaluateCommand(CLI::App& program, Console& console) {
    const std::string example = "evaluate fibmap --layout scattered --coverage 0.1";
    CLI::App& models =
        addModelGroup(program, "evaluate", "Measure a model on data that it never saw", example);
    const auto [command, settings] =
        addCommand(models, console, "fibmap", "FibMap against the baselines, on virtual patients",
                   example, runEvaluateFibMap);
    settings->workFolder = "fibmap-work";
    command->add_option("--work", settings->workFolder, "A folder for the patients");
    command->add_option("--patients", settings->patients, "How many to simulate")
        ->check(within(1, 10000));
    command->add_option("--seconds", settings->seconds, "The duration of each")
        ->check(within(2, 600));
    addChoice<Sampling::Layout>(*command, "--layout", settings->sampling.layout,
                                "Three kinds of fixed electrodes, two of a moving patch");
    command
        ->add_option("--coverage", settings->sampling.coverage,
                     "The share of nodes measured at a time")
        ->check(within(0.01, 0.9));
    command->add_option("--dwell", settings->sampling.dwellS, "Seconds that a moving patch stays")
        ->check(within(0.2, 600));
    addFibMapOptions(*command, settings->impute);
}

} // namespace atrialab
