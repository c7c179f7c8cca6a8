#include "cli/body_surface/commands.h"

#include "cli/file/reading_options.h"

namespace atrialab {

void addLeadOptions(CLI::App& command, LeadChoice& choice) {
    command.add_option("--recording", choice.recording,
                       "Which of a file's recordings; by default the one with the most channels");
    command
        .add_option("--leads", choice.leads,
                    "The channels to use, with commas between; by default all but catheters'")
        ->delimiter(',')
        ->allow_extra_args(false);
    addReadingOptions(command, choice.reading);
}

void addRhythmModelOption(CLI::App& command, Path& model) {
    command.add_option("--rhythm-model", model, "From 'train rhythm'; by default the shipped one");
}

void addBodySurfaceCommands(CLI::App& program, Console& console) {
    addClassifyCommand(program, console);
    addBodySurfaceModelCommands(program, console);
}

} // namespace atrialab
