#include "cli/review/commands.h"

#include "io/study/study_file.h"

namespace atrialab {

void addReviewCommands(CLI::App& program, Console& console) {
    for (const auto add :
         {addPhaseCommand, addDriversCommand, addDeriveCommand, addRegionsCommand,
          addMeasureCommand, addPointsCommand, addCompareCommand, addAnnotationsCommand,
          addAnnotatorsCommand, addAgreementCommand, addVerdictCommand, addPhenotypesCommand,
          addDrawingCommands, addPlotCommand})
        add(program, console);
}

void MapChoice::addTo(CLI::App& command) {
    command.add_option("study", study, "The study")->required();
    command.add_option("--map", name, "The map's name; by default the newest");
    command.add_option("--recording", recording,
                       "In place of --map: the newest map of this recording");
}

MapSources MapChoice::openWall() const {
    MapSources sources = open(false);
    if (sources.wall->triangles.empty())
        throw Error("{}: the study holds no anatomy to measure on", study.string());
    return sources;
}

std::shared_ptr<const PagedRecording> MapChoice::openRecording() const {
    return withFileContext(study, [&] {
        const auto outline = openStudy(study);
        return std::shared_ptr(recordingNamed(*outline, recording));
    });
}

MapSources MapChoice::open(bool needsMap) const {
    return withFileContext(study, [&] {
        const auto outline = openStudy(study);
        const std::string map = needsMap || !outline->maps.empty() || !name.empty()
                                    ? chooseMap(*outline, name, recording)
                                    : "";
        if (needsMap && map.empty())
            throw Error("the recording '{}' has no map yet; make one with 'atrialab-cli impute "
                        "--recording'",
                        recording);
        return MapSources(outline, map, recording);
    });
}

} // namespace atrialab
