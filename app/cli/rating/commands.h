#pragma once

#include "cli/commands.h"

namespace atrialab {

void addRatingPlanCommand(CLI::App& group, Console& console);
void addRatingCreateCommands(CLI::App& group, Console& console);
void addRatingExportCommand(CLI::App& group, Console& console);
void addRatingReportCommands(CLI::App& group, Console& console);

} // namespace atrialab
