#pragma once

#include "cli/commands.h"

namespace atrialab {

void addPhaseCommand(CLI::App& program, Console& console);

} // namespace atrialab
