#include "base/version.h"
#include "cli/commands.h"
#include "platform/memory.h"

#include <csignal>

namespace {

constexpr int refused = 1;
constexpr int wrongUsage = 2;

int run(int argc, char** argv, atrialab::Console& console) {
    using namespace atrialab;
    CLI::App program("AtriaLab maps atrial fibrillation. Research software, not a medical device.",
                     "atrialab-cli");
    program.set_version_flag("--version", "AtriaLab " + programVersion());
    program
        .add_flag_callback("--manual-page",
                           [&] {
                               fmt::print("{}", manualPageOf(program));
                               throw CLI::Success();
                           })
        ->group("")
        ->trigger_on_parse();
    program.option_defaults()->always_capture_default();
    program
        .add_option("--progress", console.progressStyle, "How to report progress on standard error")
        ->check(CLI::IsMember({"auto", "json", "none"}));
    program.require_subcommand(1)->fallthrough();
    program.footer("Example:\n  atrialab-cli import EXPORT_FOLDER -o case.h5");
    for (const auto add :
         {addFileCommands, addSimulateCommand, addImputeCommand, addReviewCommands, addBatchCommand,
          addTrainCommand, addEvaluateCommand, addDenoiserCommands, addEcgCommands,
          addBodySurfaceCommands, addRatingCommands})
        add(program, console);
    try {
        program.parse(argc, argv);
        return 0;
    } catch (const CLI::ParseError& failure) {
        if (program.get_subcommands().empty() && !program.remaining().empty() &&
            failure.get_exit_code() != 0)
            console.fail(fmt::format("'{}' is not a command", program.remaining().front()));
        return program.exit(failure) == 0 ? 0 : wrongUsage;
    }
}

} // namespace

int main(int argc, char** argv) {
    atrialab::prepareMemory();
    std::signal(SIGXFSZ, SIG_IGN); // A limit on a file's size is then an error, like a full disk.
    atrialab::Console console;
    try {
        return run(argc, argv, console);
    } catch (const std::exception& failure) {
        console.fail(
            atrialab::isLackOfMemory(failure)
                ? "there is not enough memory for this job; use a shorter recording or fewer nodes"
                : failure.what());
    }
    return refused;
}
