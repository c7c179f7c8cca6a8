#include "base/version.h"
#include "cli/commands.h"

namespace atrialab {
namespace {

/// Each line verbatim, even if it starts with a dot.
std::string asRoff(const std::string& text) {
    std::string roff = "\\&";
    for (const char letter : text)
        roff += letter == '\\'   ? "\\e"
                : letter == '-'  ? "\\-"
                : letter == '\n' ? "\n\\&"
                                 : std::string(1, letter);
    return roff + '\n';
}

std::string commandSections(const CLI::App& parent, const std::string& words) {
    std::string sections;
    for (const CLI::App* command : parent.get_subcommands({})) {
        const std::string name = words + command->get_name();
        sections += fmt::format(".SS {}\n{}", name, asRoff(command->get_description()));
        for (const CLI::Option* option : command->get_options())
            if (!option->get_group().empty() && option != command->get_help_ptr())
                sections += ".TP\n.B " +
                            asRoff(option->get_name(false, !option->get_positional())) +
                            asRoff(option->get_description());
        sections += ".PP\n.nf\n" + asRoff(command->get_footer()) + ".fi\n" +
                    commandSections(*command, name + ' ');
    }
    return sections;
}

} // namespace

std::string manualPageOf(const CLI::App& program) {
    return fmt::format(R"(.TH ATRIALAB-CLI 1 "" "AtriaLab {}"
.SH NAME
atrialab\-cli \- map atrial fibrillation, without a display
.SH SYNOPSIS
.B atrialab\-cli
[\-\-progress json] COMMAND ...
.SH DESCRIPTION
{}.SH COMMANDS
{}.SH EXIT STATUS
0 when done, 1 when the input was refused or the job failed, and 2 for wrong usage.
.SH SEE ALSO
.BR atrialab (1)
)",
                       programVersion(), asRoff(program.get_description()),
                       commandSections(program, ""));
}

} // namespace atrialab
