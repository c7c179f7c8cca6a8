#include "io/temporary_folder.h"

#include "platform/descriptor.h"

#include <sys/file.h>
#include <sys/utsname.h>

#include <cstring>

namespace atrialab {
namespace {

/// A cluster's nodes may share TMPDIR without seeing each other's locks.
std::string temporaryPrefix() {
    utsname machine = {};
    ::uname(&machine);
    return fmt::format("atrialab-temporary-{}@{}@", ::getuid(), std::string(machine.nodename));
}

} // namespace

TemporaryFolder::TemporaryFolder() {
    removeAbandoned();
    std::error_code failure;
    const Path parent = std::filesystem::temp_directory_path(failure);
    do { // Until it is locked, another program may take it for abandoned.
        std::string pattern = parent / (temporaryPrefix() + "XXXXXX");
        if (failure || mkdtemp(pattern.data()) == nullptr)
            throw Error("a temporary folder cannot be made: {}; TMPDIR can name another place",
                        failure ? failure.message() : std::strerror(errno));
        path_ = pattern;
        inUse_ = std::make_unique<Descriptor>(path_, O_RDONLY);
        ::flock(inUse_->number(), LOCK_SH);
    } while (!exists(path_));
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

void TemporaryFolder::removeAbandoned() {
    const std::string prefix = temporaryPrefix();
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(
             std::filesystem::temp_directory_path(ignored), ignored)) {
        if (!entry.path().filename().string().starts_with(prefix))
            continue;
        if (const Descriptor folder(entry, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
            ::flock(folder.number(), LOCK_EX | LOCK_NB) == 0)
            std::filesystem::remove_all(entry, ignored);
    }
}

} // namespace atrialab
