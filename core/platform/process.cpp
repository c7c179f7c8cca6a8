#include "platform/process.h"

#include "base/error.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <utility>

namespace atrialab {

std::filesystem::path programFolder() {
    // Not `canonical`, which fails once an upgrade has replaced the running program.
    return std::filesystem::read_symlink("/proc/self/exe").parent_path();
}

void endWithParent() {
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
}

void becomeProgram(const std::filesystem::path& program, char** arguments) {
    ::execv(program.c_str(), arguments);
    throw Error("{} cannot be started: {}; install AtriaLab again", program.string(),
                std::strerror(errno));
}

bool runProgram(const std::filesystem::path& program, const std::vector<std::string>& arguments,
                const std::filesystem::path& folder,
                const std::function<void(const std::string& line)>& listen) {
    std::vector<const char*> command{program.c_str()};
    for (const std::string& argument : arguments)
        command.push_back(argument.c_str());
    command.push_back(nullptr);
    std::array<int, 2> ends{};
    const pid_t process = ::pipe2(ends.data(), O_CLOEXEC) == 0 ? ::fork() : -1;
    if (process < 0)
        throw Error("{} cannot be started: {}", program.string(), std::strerror(errno));
    if (process == 0) {
        endWithParent();
        // xvfb-run sends a program's messages to standard output.
        ::dup2(ends[1], STDOUT_FILENO);
        ::dup2(ends[1], STDERR_FILENO);
        if (folder.empty() || ::chdir(folder.c_str()) == 0)
            ::execv(command[0], const_cast<char* const*>(command.data()));
        ::_exit(EXIT_FAILURE);
    }
    ::close(ends[1]);
    std::string line;
    for (char letter = 0; ::read(ends[0], &letter, 1) == 1;)
        if (line += letter; letter == '\n')
            listen(std::exchange(line, {}));
    ::close(ends[0]);
    int status = 0;
    return ::waitpid(process, &status, 0) == process && status == 0;
}

} // namespace atrialab
