#include "cli/file/commands.h"

namespace atrialab {

void addFileCommands(CLI::App& program, Console& console) {
    addInfoCommand(program, console);
    addImportCommand(program, console);
    addAddCommand(program, console);
    addEditCommands(program, console);
    addExportCommand(program, console);
    addChamberCommand(program, console);
}

} // namespace atrialab
