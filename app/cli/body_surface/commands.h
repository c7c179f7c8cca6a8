#pragma once

#include "bspm/body_surface.h"
#include "cli/commands.h"

namespace atrialab {

void addRhythmModelOption(CLI::App& command, Path& model);
void addClassifyCommand(CLI::App& program, Console& console);
void addBodySurfaceModelCommands(CLI::App& program, Console& console);

/// The flags that say how to read a recording, and which of its channels are leads.
void addLeadOptions(CLI::App& command, LeadChoice& choice);

} // namespace atrialab
