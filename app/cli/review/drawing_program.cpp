#include "cli/review/drawing_program.h"

#include "io/files.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>

namespace atrialab {
namespace {

/// Returns the child, and the pipe that carries all its output.
std::pair<pid_t, int> startDrawing(const Path& program, const std::string& request) {
    std::array<int, 2> ends{};
    const pid_t child = ::pipe2(ends.data(), O_CLOEXEC) == 0 ? ::fork() : -1;
    if (child < 0)
        throw Error("{} cannot be started: {}", program.string(), std::strerror(errno));
    if (child == 0) {
        ::prctl(PR_SET_PDEATHSIG, SIGKILL); // So that cancelling stops the drawing too.
        ::dup2(ends[1], STDOUT_FILENO);
        ::dup2(ends[1], STDERR_FILENO);
        ::execl(program.c_str(), program.c_str(), "--draw", request.c_str(), nullptr);
        ::_exit(EXIT_FAILURE);
    }
    ::close(ends[1]);
    return {child, ends[0]};
}

} // namespace

void runDrawingProgram(const DrawingRequest& request, Console& console) {
    const Path program =
        std::filesystem::read_symlink("/proc/self/exe").replace_filename("atrialab");
    if (!exists(program))
        throw Error("{} is missing, and is needed for drawing", program.string());
    const auto [child, output] = startDrawing(program, toJson(request));
    std::string cause;
    std::string line;
    for (char letter = 0; ::read(output, &letter, 1) == 1;) {
        if (line += letter; letter != '\n')
            continue;
        if (const auto message = parseJobMessage(line); !message)
            cause += line;
        else if (message->kind == JobMessage::Kind::Progress)
            console.progress()(message->fraction, message->text);
        else
            cause = message->text;
        line.clear();
    }
    ::close(output);
    if (int status = 0; ::waitpid(child, &status, 0) != child || status != 0)
        throw Error("{}", cause.empty() ? "drawing stopped unexpectedly, perhaps for lack of memory"
                                        : cause);
}

} // namespace atrialab
