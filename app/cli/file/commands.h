#pragma once

#include "cli/commands.h"

namespace atrialab {

void addInfoCommand(CLI::App& program, Console& console);
void addImportCommand(CLI::App& program, Console& console);
void addAddCommand(CLI::App& program, Console& console);
void addEditCommands(CLI::App& program, Console& console);
void addExportCommand(CLI::App& program, Console& console);
void addChamberCommand(CLI::App& program, Console& console);

} // namespace atrialab
