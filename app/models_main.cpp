#include "cli/commands.h"
#include "learn/torch_threads.h"

int main(int argc, char** argv) {
    using namespace atrialab;
    shareThreadsWithTorch();
    return runCommandLine(argc, argv,
                          {addFileCommands, addSimulateCommand, addImputeCommand, addReviewCommands,
                           addBatchCommand, addTrainCommand, addEvaluateCommand,
                           addDenoiserCommands, addEcgCommands, addBodySurfaceCommands,
                           addRatingCommands});
}
