#pragma once

#include "base/enum_names.h"
#include "cli/command_line.h"
#include "cli/console.h"
#include "io/files.h"

#include <CLI/CLI.hpp>

namespace atrialab {

void addImputeCommand(CLI::App& program, Console& console);
void addBatchCommand(CLI::App& program, Console& console);
void addRatingCommands(CLI::App& program, Console& console);
void addTrainCommand(CLI::App& program, Console& console);
void addEvaluateCommand(CLI::App& program, Console& console);

// These also add their models to `train` and `evaluate`.
void addDenoiserCommands(CLI::App& program, Console& console);
void addEcgCommands(CLI::App& program, Console& console);
void addBodySurfaceCommands(CLI::App& program, Console& console);

struct ImputeSettings;
void addFibMapOptions(CLI::App& command, ImputeSettings& settings);
/// FibMap's, and the choice of a method and its nodes.
void addMethodOptions(CLI::App& command, ImputeSettings& settings);

/// In roff, from the commands' own help.
std::string manualPageOf(const CLI::App& program);

/// A command that runs `run` with its parsed options, which this returns for binding.
template <typename Options>
std::pair<CLI::App*, Options*>
addCommand(CLI::App& program, Console& console, const std::string& name, const std::string& summary,
           const std::string& example, void (*run)(const Options&, Console&)) {
    auto options = std::make_shared<Options>();
    CLI::App* command = program.add_subcommand(name, summary);
    command->footer("Example:\n  atrialab-cli " + example);
    command->callback([options, run, &console] { run(*options, console); });
    return {command, options.get()};
}

/// A command whose first argument names a model.
inline CLI::App& addModelGroup(CLI::App& program, const std::string& name,
                               const std::string& summary, const std::string& example) {
    return *program.add_subcommand(name, summary)
                ->require_subcommand(1)
                ->footer("Example:\n  atrialab-cli " + example);
}

/// An option that takes one of an enum's names. `Target` is the enum, or an optional one.
template <typename Enum, typename Target>
CLI::Option* addChoice(CLI::App& command, const std::string& flag, Target& target,
                       const std::string& help, const EnumNames& names = namesOf(Enum{})) {
    CLI::Option* option = command.add_option_function<std::string>(
        flag, [&target](const std::string& name) { target = enumNamed<Enum>(name); }, help);
    if (const std::optional<Enum> preset = target)
        option->default_str(nameOf(*preset));
    return option->check(CLI::IsMember(names));
}

/// Unlike `CLI::Range`, this also refuses NaN.
inline CLI::Validator within(double low, double high) {
    const std::string range = fmt::format("{} to {}", low, high);
    return {[=](const std::string& text) {
                const double value = std::strtod(text.c_str(), nullptr);
                return value >= low && value <= high
                           ? ""
                           : fmt::format("{} is not from {}", text, range);
            },
            range};
}

inline void addTimeOptions(CLI::App& command, std::optional<double>& fromS,
                           std::optional<double>& untilS) {
    command.add_option("--from", fromS, "Only from this time on, in seconds")
        ->check(within(-1e9, 1e9).description(""));
    command.add_option("--until", untilS, "Only up to this time")
        ->check(within(-1e9, 1e9).description(""));
}

inline void addDeviceOption(CLI::App& command, std::string& device) {
    command.add_option("--device", device, "Where LibTorch computes: cpu, or cuda (untested)");
}

inline CLI::Validator seedRange() {
    return within(0, 1e19).description("");
}

} // namespace atrialab
