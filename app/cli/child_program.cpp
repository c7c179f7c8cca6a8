#include "cli/child_program.h"

#include "platform/process.h"

namespace atrialab {

void runChild(const ChildProgram& child, const std::function<void(const JobMessage&)>& listen) {
    const Path program = programFolder() / child.name;
    if (!exists(program))
        throw Error("{} is missing; install AtriaLab again", program.string());
    std::string cause;
    const auto takeLine = [&](const std::string& line) {
        if (const auto message = parseJobMessage(line); !message)
            cause += line;
        else if (message->kind == JobMessage::Kind::Failure)
            cause = message->text;
        else
            listen(*message);
    };
    if (!runProgram(program, child.arguments, child.folder, takeLine))
        throw Error("{}", cause.empty()
                              ? child.name + " stopped unexpectedly, perhaps for lack of memory"
                              : cause);
}

} // namespace atrialab
