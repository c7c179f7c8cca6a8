#include "cli/commands.h"
#include "file_jobs/import.h"
#include "io/study/study_file.h"
#include "jobs/check_on_electrograms.h"
#include "jobs/evaluate_drivers.h"
#include "jobs/evaluate_timing.h"
#include "jobs/leave_out.h"
#include "learn/fibmap/electrograms/mapping.h"

#include <nlohmann/json.hpp>

namespace atrialab {
namespace {

struct EvaluateOptions {
    FibMapEvaluation evaluation{.workFolder = "fibmap-work"};
    std::vector<Path> meshes;
    Path study;
    std::optional<Index> patients;
    std::string only;
    bool json = false;
};

Scores evaluateOnStudy(const EvaluateOptions& options, const Progress& progress) {
    const auto study = openStudy(options.study);
    ImputeSettings settings = options.evaluation.impute;
    const auto check = options.only == "waveforms" || options.json
                           ? std::nullopt
                           : checkOnElectrograms(*study, settings, progress.part(0, 0.5));
    if (check && (options.only == "electrograms" || check->leftOutErrorsMs.empty()))
        return {check->inWords()};
    if (!settings.model.empty() && readsElectrograms(settings.model))
        settings.model.clear();
    Scores scores = leaveElectrodesOut(*study, settings, progress.part(0.5, 1));
    scores.inWords += check ? "\n" + check->inWords() : "";
    return scores;
}

std::string asJson(const std::vector<TimingFigure>& figures) {
    nlohmann::ordered_json json;
    for (const TimingFigure& figure : figures)
        json[figure.key] = {{"mean", figure.value},
                            {"lowest", figure.lowest},
                            {"highest", figure.highest},
                            {"recordings", figure.count}};
    return json.dump(2);
}

FibMapEvaluation withAnatomies(const EvaluateOptions& options, Console& console) {
    FibMapEvaluation settings = options.evaluation;
    std::vector<std::string> repairs;
    for (const Path& mesh : options.meshes)
        settings.cohort.anatomies.push_back(importMesh(mesh, repairs));
    console.warn(repairs);
    return settings;
}

void runEvaluateDrivers(const EvaluateOptions& options, Console& console) {
    FibMapEvaluation settings = withAnatomies(options, console);
    settings.cohort.count = options.patients.value_or(30);
    console.result(evaluateDrivers(settings, console.progress()));
}

void addVirtualCohortOptions(CLI::App& command, EvaluateOptions& options,
                             const std::string& usualCount) {
    FibMapEvaluation& settings = options.evaluation;
    command.add_option("--work", settings.workFolder, "A folder for the patients");
    command
        .add_option("--patients", options.patients,
                    "How many to simulate; by default " + usualCount)
        ->check(within(1, 10000));
    command.add_option("--seconds", settings.cohort.seconds, "The duration of each")
        ->check(within(2, 600));
    addChoice<CohortRole>(command, "--cohort", settings.cohort.role,
                          "Make choices on validation, and report on test", {"validation", "test"});
    command.add_option("--mesh", options.meshes, "Real anatomies for every other patient");
}

void runEvaluateFibMap(const EvaluateOptions& options, Console& console) {
    if (!options.study.empty())
        return console.result(
            withFileContext(options.study,
                            [&] { return evaluateOnStudy(options, console.progress()); }),
            options.json);
    FibMapEvaluation settings = withAnatomies(options, console);
    if (options.json && options.only == "waveforms") {
        settings.cohort.count = options.patients.value_or(settings.cohort.count);
        return console.result(evaluateFibMap(settings, console.progress()), true);
    }
    // A layout is of the waveforms' virtual electrodes, and these weights cannot read those.
    const bool rawWeights =
        !settings.impute.model.empty() && readsElectrograms(settings.impute.model);
    const bool electrograms = options.json || options.only == "electrograms" ||
                              (options.only.empty() && !settings.layout);
    const bool waveforms = !options.json && !rawWeights && options.only != "electrograms";
    std::string tables;
    if (electrograms || !waveforms) {
        FibMapEvaluation own = settings;
        own.cohort.count = options.patients.value_or(24);
        const std::vector<TimingScore> scores =
            evaluateTiming(own, console.progress().part(0, waveforms ? 0.5 : 1));
        tables = options.json ? asJson(summarise(scores))
                              : timingTables(scores) + (waveforms ? "\n" : "");
    }
    settings.cohort.count = options.patients.value_or(settings.cohort.count);
    if (waveforms)
        tables +=
            evaluateFibMap(settings, console.progress().part(electrograms ? 0.5 : 0, 1)).inWords;
    console.result(tables);
}

} // namespace

void addEvaluateCommand(CLI::App& program, Console& console) {
    const std::string example = "evaluate fibmap --mesh atrium.vtk --coverage 0.1";
    CLI::App& models =
        addModelGroup(program, "evaluate", "Measure a model on data that it never saw", example);
    const auto [command, options] =
        addCommand(models, console, "fibmap", "FibMap against the baselines, on virtual patients",
                   example, runEvaluateFibMap);
    FibMapEvaluation* settings = &options->evaluation;
    addVirtualCohortOptions(*command, *options, "24 with electrograms and 12 with waveforms");
    addChoice<Sampling::Layout>(*command, "--layout", settings->layout,
                                "Three kinds of fixed electrodes, two of a moving patch; by "
                                "default both scattered and sweep");
    command->add_option(
        "--study", options->study,
        "In place of virtual patients: leave out each of this study's electrodes in turn");
    command
        ->add_option("--coverage", settings->sampling.coverage,
                     "The share of nodes measured at a time")
        ->check(within(0.01, 0.9));
    command->add_option("--dwell", settings->sampling.dwellS, "Seconds that a moving patch stays")
        ->check(within(0.2, 600));
    command
        ->add_option("--only", options->only,
                     "Only timing from electrograms, or only the error of waveforms")
        ->check(CLI::IsMember({"electrograms", "waveforms"}));
    command->add_flag("--json", options->json,
                      "The summary as JSON: of timing, unless with --only waveforms or --study");
    addFibMapOptions(*command, settings->impute);

    const auto [drivers, driverOptions] = addCommand(
        models, console, "drivers", "How often the first driver is right, on virtual patients",
        "evaluate drivers --seconds 8", runEvaluateDrivers);
    addVirtualCohortOptions(*drivers, *driverOptions, "30");
    addFibMapOptions(*drivers, driverOptions->evaluation.impute);
}

} // namespace atrialab
