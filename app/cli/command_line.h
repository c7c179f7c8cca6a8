#pragma once

#include <vector>

namespace CLI {
class App;
}

namespace atrialab {

class Console;

using CommandGroup = void (*)(CLI::App& program, Console& console);

// The commands that need no LibTorch.
void addFileCommands(CLI::App& program, Console& console);
void addSimulateCommand(CLI::App& program, Console& console);
void addReviewCommands(CLI::App& program, Console& console);

/// All of `main`; gives the exit status. If the arguments name none of these commands and there is
/// a `fullProgram`, that takes this process's place.
int runCommandLine(int argc, char** argv, const std::vector<CommandGroup>& groups,
                   const char* fullProgram = nullptr);

} // namespace atrialab
