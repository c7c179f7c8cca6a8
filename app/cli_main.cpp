#include "cli/command_line.h"

// LibTorch takes ten times as long to load as all else, so only atrialab-models links it.
int main(int argc, char** argv) {
    using namespace atrialab;
    return runCommandLine(argc, argv, {addFileCommands, addSimulateCommand, addReviewCommands},
                          "atrialab-models");
}
