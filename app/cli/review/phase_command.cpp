#include "cli/review/commands.h"
#include "io/study/study_file.h"
#include "io/tables/plain_tables.h"
#include "mapping/phase/phase.h"

namespace atrialab {
namespace {

struct PhaseOptions {
    MapChoice map;
    Path singularities;
};

void runPhase(const PhaseOptions& options, Console& console) {
    const Path& study = options.map.study;
    const MapSources sources = options.map.open();
    const std::string recording = sources.map->recordingId.empty() ? "" : sources.recordingName();
    SurfaceMap map = *sources.map;
    if (!options.singularities.empty())
        checkOutput(options.singularities, {study});
    console.progress()(0, "Finding singularities");
    withFileContext(study, [&] { analysePhase(map); });
    storePhase(study, map);
    if (!options.singularities.empty())
        writeSingularityTable(options.singularities, map, recording);
    console.result(fmt::format("{}: the map '{}', {}, cycles at {:.1f} Hz. {}{}", study.string(),
                               map.name, map.originInWords(), map.cycleHz, map.tracksInWords(),
                               recording.empty() ? "" : "\nRecording: " + recording));
}

} // namespace

void addPhaseCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "phase", "Compute a map's phase and track its singularities",
                   "phase case.h5 --singularities rotors.csv", runPhase);
    options->map.addTo(*command);
    command->add_option("--singularities", options->singularities,
                        "A CSV file to write the rotors to");
}

} // namespace atrialab
