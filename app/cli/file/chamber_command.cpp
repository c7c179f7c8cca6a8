#include "cli/file/commands.h"
#include "file_jobs/import.h"
#include "io/study/study_file.h"
#include "mapping/conditioning/contact.h"

namespace atrialab {
namespace {

struct ChamberOptions {
    Path study;
    std::string chamber;
};

void runChamber(const ChamberOptions& options, Console& console) {
    Study study = readStudy(options.study);
    withFileContext(options.study, [&] {
        placeRecordings(study, named(study.meshes, options.chamber, "mesh").name);
    });
    storeRecordings(options.study, study);
    console.warn(warningsOf(study));
    console.result(
        fmt::format("{}: the electrodes now lie on '{}'", options.study.string(), options.chamber));
}

} // namespace

void addChamberCommand(CLI::App& program, Console& console) {
    const auto [command, options] = addCommand(
        program, console, "chamber", "Project the electrodes onto another of the study's meshes",
        "chamber case.h5 Right", runChamber);
    command->add_option("study", options->study, "The study to change")->required();
    command->add_option("chamber", options->chamber, "The mesh's name")->required();
}

} // namespace atrialab
