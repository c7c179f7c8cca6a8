#include "cli/review/commands.h"

#include "io/study/study_file.h"

namespace atrialab {

void addReviewCommands(CLI::App& program, Console& console) {
    for (const auto add :
         {addPhaseCommand, addDeriveCommand, addAnnotationsCommand, addAgreementCommand,
          addVerdictCommand, addPhenotypesCommand, addDrawingCommands})
        add(program, console);
}

void MapChoice::addTo(CLI::App& command) {
    command.add_option("study", study, "The study")->required();
    command.add_option("--map", name, "The map's name; by default the newest");
}

MapSources MapChoice::open() const {
    return withFileContext(study, [&] {
        const auto outline = openStudy(study);
        return MapSources(outline, outline->mapNamed(name));
    });
}

} // namespace atrialab
