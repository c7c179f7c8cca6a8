#include "cli/file/commands.h"

#include "io/study/study_edits.h"

namespace atrialab {
namespace {

struct EditOptions {
    Path study;
    std::string map;
    std::string recording;
    std::string newName;

    bool namesMap() const {
        if (map.empty() && recording.empty())
            throw CLI::RequiredError("--map or --recording");
        return !map.empty();
    }
    std::string subject() const {
        return map.empty() ? fmt::format("the recording '{}'", recording)
                           : fmt::format("the map '{}'", map);
    }
};

void runRename(const EditOptions& options, Console& console) {
    if (!options.namesMap())
        renameRecording(options.study, options.recording, options.newName);
    else
        renameMap(options.study, options.map, options.newName);
    console.result(fmt::format("{}: {} is now '{}'", options.study.string(), options.subject(),
                               options.newName));
}

void runRemove(const EditOptions& options, Console& console) {
    if (!options.namesMap())
        removeRecording(options.study, options.recording);
    else
        console.warn(removeMap(options.study, options.map));
    console.result(fmt::format("{}: removed {}", options.study.string(), options.subject()));
}

void addSubjectOptions(CLI::App& command, EditOptions& options) {
    command.add_option("study", options.study, "The study to change")->required();
    CLI::Option* map = command.add_option("--map", options.map, "A map's name");
    command.add_option("--recording", options.recording, "Or a recording's name")->excludes(map);
}

} // namespace

void addEditCommands(CLI::App& program, Console& console) {
    const auto [renaming, renamed] =
        addCommand(program, console, "rename", "Rename a study's map or recording",
                   "rename case.h5 --map fibmap --to before", runRename);
    addSubjectOptions(*renaming, *renamed);
    renaming->add_option("--to", renamed->newName, "The new name")->required();
    const auto [removing, removed] =
        addCommand(program, console, "remove", "Remove a map or a recording from a study",
                   "remove case.h5 --map kriging", runRemove);
    addSubjectOptions(*removing, *removed);
}

} // namespace atrialab
