#include "cli/commands.h"

int main(int argc, char** argv) {
    using namespace atrialab;
    return runCommandLine(argc, argv,
                          {addFileCommands, addSimulateCommand, addImputeCommand, addReviewCommands,
                           addBatchCommand, addTrainCommand, addEvaluateCommand,
                           addDenoiserCommands, addEcgCommands, addBodySurfaceCommands,
                           addRatingCommands});
}
