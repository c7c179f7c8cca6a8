#include "cli/rating/commands.h"

namespace atrialab {

void addRatingCommands(CLI::App& program, Console& console) {
    CLI::App& group = addModelGroup(
        program, "rating", "Build blinded questionnaires for experts, and analyse their answers",
        "rating create --real ptbxl --synthetic generated --count 20 -o pack.h5 --key key.json");
    addRatingPlanCommand(group, console);
    addRatingCreateCommands(group, console);
    addRatingExportCommand(group, console);
    addRatingReportCommands(group, console);
}

} // namespace atrialab
