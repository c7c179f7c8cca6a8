#include "cli/review/commands.h"
#include "io/plain_tables.h"
#include "io/study_file.h"
#include "mapping/phase.h"

namespace atrialab {
namespace {

struct PhaseOptions {
    Path study;
    std::string map;
    Path singularities;
};

void runPhase(const PhaseOptions& options, Console& console) {
    Study study = readStudy(options.study);
    if (!options.singularities.empty())
        checkOutput(options.singularities, {options.study});
    console.progress()(0, "Finding singularities");
    const SurfaceMap& map = *concerning(options.study, [&] {
        if (study.maps.empty())
            throw Error("the study has no map yet; run 'atrialab-cli impute' first");
        SurfaceMap& chosen =
            options.map.empty() ? study.maps.back() : named(study.maps, options.map, "map");
        analysePhase(chosen);
        return &chosen;
    });
    storePhase(options.study, map);
    if (!options.singularities.empty())
        writeSingularityTable(options.singularities, map);
    console.result(fmt::format("{}: the map '{}', {}, cycles at {:.1f} Hz. {}",
                               options.study.string(), map.name, map.originInWords(), map.cycleHz,
                               map.tracksInWords()));
}

} // namespace

void addPhaseCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "phase", "Compute a map's phase and track its singularities",
                   "phase case.h5 --singularities rotors.csv", runPhase);
    command->add_option("study", options->study, "The study, which gets the phase and the tracks")
        ->required();
    command->add_option("--map", options->map, "The map's name; by default the newest");
    command->add_option("--singularities", options->singularities,
                        "A CSV file to write the rotors to");
}

} // namespace atrialab
