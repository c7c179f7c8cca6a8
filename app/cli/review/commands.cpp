#include "cli/review/commands.h"

namespace atrialab {

void addReviewCommands(CLI::App& program, Console& console) {
    addPhaseCommand(program, console);
}

} // namespace atrialab
