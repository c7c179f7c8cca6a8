#include "base/parallel.h"
#include "cli/batch/case_run.h"
#include "cli/batch/case_state.h"
#include "cli/commands.h"
#include "jobs/impute.h"

#include <mutex>

namespace atrialab {
namespace {

struct BatchOptions {
    Path manifest;
    Path output;
    ImputeSettings impute;
    bool noReport = false;
    std::pair<std::size_t, std::size_t> shard{1, 1};
};

BatchPlan planOf(const BatchOptions& options) {
    const ImputeSettings& impute = options.impute;
    BatchPlan plan{std::filesystem::absolute(options.manifest).parent_path(),
                   options.output,
                   {"--method=" + impute.method, fmt::format("--nodes={}", impute.nodes),
                    fmt::format("--fine-tune-steps={}", impute.fineTuningSteps),
                    fmt::format("--seed={}", impute.seed), "--device=" + impute.device},
                   !options.noReport};
    if (!impute.model.empty())
        plan.imputeOptions.push_back("--model=" + std::filesystem::absolute(impute.model).string());
    return plan;
}

void runBatch(const BatchOptions& options, Console& console) {
    const std::size_t shard = options.shard.first;
    const std::size_t shardCount = options.shard.second;
    if (shard < 1 || shard > shardCount)
        throw CLI::ValidationError("--shard", "give I/N, with I from 1 to N");
    std::vector<std::string> warnings;
    const std::vector<ManifestCase> cases = readManifest(options.manifest, warnings);
    console.warn(warnings);
    std::filesystem::create_directories(options.output);
    const Path table = options.output / "cases.csv";
    checkOutput(table, {options.manifest});
    const CaseColumns columns = readCaseColumns(options.manifest);
    if (!columns.headings.empty()) {
        checkOutput(options.output / caseColumnsFile, {options.manifest});
        writeCaseColumns(options.output / caseColumnsFile, columns);
    }

    std::vector<std::string> names;
    std::vector<const ManifestCase*> own;
    for (const ManifestCase& row : cases) {
        if (names.size() % shardCount == shard - 1)
            own.push_back(&row);
        names.push_back(row.name);
    }
    // One thread for each case makes its result the same on any machine's number of cores.
    ::setenv("OMP_NUM_THREADS", "1", 1);
    const BatchPlan plan = planOf(options);
    std::mutex reporting;
    double finished = 0;
    std::size_t failed = 0;
    console.progress()(0, "Mapping the cases");
    parallelFor(std::ssize(own), [&](Index index) {
        const std::string failure = runCase(*own[index], plan);
        const std::scoped_lock turn(reporting);
        if (!failure.empty()) {
            ++failed;
            console.warn({fmt::format("The case '{}' failed: {}", own[index]->name, failure)});
        }
        console.progress()(++finished / static_cast<double>(own.size()), "Mapping the cases");
    });
    writeCaseTable(options.output, names, columns);
    if (failed > 0)
        throw Error("{}: {} of {} cases failed; mend them and run this again, which keeps what is "
                    "done",
                    table.string(), failed, own.size());
    console.result(fmt::format("{}: {} of the manifest's {} cases were this run's, and are done",
                               table.string(), own.size(), cases.size()));
}

} // namespace

void addBatchCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "batch",
                   "Import, impute, track and report a cohort; run it again to resume",
                   "batch manifest.csv -o results", runBatch);
    command
        ->add_option(
            "manifest", options->manifest,
            "A table with the columns case and path, or case, mesh, signals and electrodes")
        ->required();
    command->add_option("-o,--output", options->output, "A folder for the cases and their table")
        ->required();
    command->add_option("--shard", options->shard, "I/N: only every Nth case, from the Ith on")
        ->delimiter('/')
        ->type_name("I/N")
        ->default_str("1/1");
    command->add_flag("--no-report", options->noReport, "Leave out the PDF reports");
    addMethodOptions(*command, options->impute);
}

} // namespace atrialab
