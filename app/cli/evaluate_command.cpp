#include "cli/commands.h"
#include "io/study/study_file.h"
#include "jobs/evaluate_fibmap.h"
#include "jobs/import.h"
#include "jobs/leave_out.h"

namespace atrialab {
namespace {

struct EvaluateOptions {
    FibMapEvaluation evaluation{.workFolder = "fibmap-work"};
    std::vector<Path> meshes;
    Path study;
};

void runEvaluateFibMap(const EvaluateOptions& options, Console& console) {
    FibMapEvaluation settings = options.evaluation;
    if (!options.study.empty()) {
        console.result(withFileContext(options.study, [&] {
            return leaveElectrodesOut(readStudy(options.study), settings.impute,
                                      console.progress());
        }));
        return;
    }
    std::vector<std::string> repairs;
    for (const Path& mesh : options.meshes)
        settings.cohort.anatomies.push_back(importMesh(mesh, repairs));
    console.warn(repairs);
    console.result(evaluateFibMap(settings, console.progress()));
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
    command->add_option("--work", settings->workFolder, "A folder for the patients");
    command->add_option("--patients", settings->cohort.count, "How many to simulate")
        ->check(within(1, 10000));
    command->add_option("--seconds", settings->cohort.seconds, "The duration of each")
        ->check(within(2, 600));
    addChoice<Sampling::Layout>(*command, "--layout", settings->layout,
                                "Three kinds of fixed electrodes, two of a moving patch; by "
                                "default both scattered and sweep");
    addChoice<CohortRole>(*command, "--cohort", settings->cohort.role,
                          "Make choices on validation, and report on test", {"validation", "test"});
    command->add_option("--mesh", options->meshes, "Real anatomies for every other patient");
    command->add_option(
        "--study", options->study,
        "In place of virtual patients: leave out each of this study's electrodes in turn");
    command
        ->add_option("--coverage", settings->sampling.coverage,
                     "The share of nodes measured at a time")
        ->check(within(0.01, 0.9));
    command->add_option("--dwell", settings->sampling.dwellS, "Seconds that a moving patch stays")
        ->check(within(0.2, 600));
    addFibMapOptions(*command, settings->impute);
}

} // namespace atrialab
