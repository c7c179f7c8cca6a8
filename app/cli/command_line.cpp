#include "cli/command_line.h"

#include "base/version.h"
#include "cli/commands.h"
#include "platform/memory.h"
#include "platform/process.h"

#include <csignal>
#include <span>

namespace atrialab {
namespace {

constexpr int refused = 1;
constexpr int wrongUsage = 2;

/// Only --progress may stand before it.
std::string_view commandIn(std::span<char*> arguments) {
    for (std::size_t index = 1; index < arguments.size(); ++index) {
        const std::string_view word = arguments[index];
        if (word == "--progress")
            ++index;
        else if (!word.starts_with("--progress="))
            return word;
    }
    return {};
}

int parseAndRun(int argc, char** argv, const std::vector<CommandGroup>& groups,
                const char* fullProgram, Console& console) {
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
    for (const CommandGroup add : groups)
        add(program, console);
    const auto isAskedFor = [asked = commandIn(std::span(argv, argc))](const CLI::App* command) {
        return command->get_name() == asked;
    };
    if (fullProgram != nullptr && program.get_subcommands(isAskedFor).empty())
        becomeProgram(programFolder() / fullProgram, argv);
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

int runCommandLine(int argc, char** argv, const std::vector<CommandGroup>& groups,
                   const char* fullProgram) {
    prepareMemory();
    std::signal(SIGXFSZ, SIG_IGN); // A limit on a file's size is then an error, like a full disk.
    Console console;
    try {
        return parseAndRun(argc, argv, groups, fullProgram, console);
    } catch (const std::exception& failure) {
        console.fail(
            isLackOfMemory(failure)
                ? "there is not enough memory for this job; use a shorter recording or fewer nodes"
                : failure.what());
    }
    return refused;
}

} // namespace atrialab
