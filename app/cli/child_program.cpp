#include "cli/child_program.h"

#include "io/shipped_models.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>

namespace atrialab {
namespace {

/// Returns the process, and the pipe that carries its messages.
std::pair<pid_t, int> startChild(const Path& program, const ChildProgram& child) {
    std::vector<const char*> command{program.c_str()};
    for (const std::string& argument : child.arguments)
        command.push_back(argument.c_str());
    command.push_back(nullptr);
    std::array<int, 2> ends{};
    const pid_t process = ::pipe2(ends.data(), O_CLOEXEC) == 0 ? ::fork() : -1;
    if (process < 0)
        throw Error("{} cannot be started: {}", program.string(), std::strerror(errno));
    if (process == 0) {
        ::prctl(PR_SET_PDEATHSIG, SIGKILL);
        // xvfb-run sends a program's messages to standard output.
        ::dup2(ends[1], STDOUT_FILENO);
        ::dup2(ends[1], STDERR_FILENO);
        if (child.folder.empty() || ::chdir(child.folder.c_str()) == 0)
            ::execv(command[0], const_cast<char* const*>(command.data()));
        ::_exit(EXIT_FAILURE);
    }
    ::close(ends[1]);
    return {process, ends[0]};
}

} // namespace

void runChild(const ChildProgram& child, const std::function<void(const JobMessage&)>& listen) {
    const Path program = programFolder() / child.name;
    if (!exists(program))
        throw Error("{} is missing; install AtriaLab again", program.string());
    const auto [process, output] = startChild(program, child);
    std::string cause;
    std::string line;
    for (char letter = 0; ::read(output, &letter, 1) == 1;) {
        if (line += letter; letter != '\n')
            continue;
        if (const auto message = parseJobMessage(line); !message)
            cause += line;
        else if (message->kind == JobMessage::Kind::Failure)
            cause = message->text;
        else
            listen(*message);
        line.clear();
    }
    ::close(output);
    if (int status = 0; ::waitpid(process, &status, 0) != process || status != 0)
        throw Error("{}", cause.empty()
                              ? child.name + " stopped unexpectedly, perhaps for lack of memory"
                              : cause);
}

} // namespace atrialab
