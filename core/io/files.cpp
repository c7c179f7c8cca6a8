#include "io/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>
#include <fstream>

namespace atrialab {
namespace {

[[noreturn]] void failToWrite(const Path& path) {
    throw Error("{}: cannot be written: {}", path.string(), std::strerror(errno));
}

class Descriptor {
public:
    Descriptor(const Path& path, int flags)
        : number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() {
        if (number_ >= 0)
            ::close(number_);
    }

    int number() const { return number_; }

    /// Waits for the other writers. False if the file was renamed or removed meanwhile.
    bool lockAs(const Path& path) const {
        struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
        while (::fcntl(number_, F_OFD_SETLKW, &whole) != 0 && errno == EINTR) {
        }
        struct stat held = {};
        struct stat current = {};
        return ::fstat(number_, &held) == 0 && ::stat(path.c_str(), &current) == 0 &&
               held.st_ino == current.st_ino;
    }

private:
    int number_;
};

} // namespace

std::string readBytes(const Path& path, std::size_t limit) {
    std::error_code failure;
    const auto size = std::filesystem::file_size(path, failure);
    if (failure)
        throw Error("{}: cannot be read: {}", path.string(), failure.message());
    std::string bytes(std::min<std::size_t>(size, limit), '\0');
    if (!std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes)))
        throw Error("{}: cannot be read: {}", path.string(), std::strerror(errno));
    return bytes;
}

void writeAtomically(const Path& path, const std::function<void(const Path&)>& write) {
    const Path target = std::filesystem::weakly_canonical(std::filesystem::absolute(path));
    if (std::filesystem::exists(target) && !std::filesystem::is_regular_file(target))
        throw Error("{}: cannot be written: it is not a plain file; give a file's name",
                    path.string());
    const Path partial = target.parent_path() / ("." + target.filename().string() + ".partial");
    while (true) {
        const Descriptor file(partial, O_RDWR | O_CREAT);
        if (file.number() < 0)
            failToWrite(path);
        if (!file.lockAs(partial))
            continue;
        try {
            write(partial);
            if (struct stat old = {}; ::stat(target.c_str(), &old) == 0)
                ::fchmod(file.number(), old.st_mode);
            if (::fsync(file.number()) != 0 || ::rename(partial.c_str(), target.c_str()) != 0)
                failToWrite(path);
        } catch (...) {
            ::unlink(partial.c_str());
            throw;
        }
        ::fsync(Descriptor(target.parent_path(), O_RDONLY).number());
        return;
    }
}

void checkOutput(const Path& output, const std::vector<Path>& inputs) {
    std::error_code missing;
    for (const Path& input : inputs)
        if (std::filesystem::equivalent(output, input, missing))
            throw Error("{}: this is an input too, and would be lost; choose another output",
                        output.string());
    const Path place =
        std::filesystem::exists(output) ? output : std::filesystem::absolute(output).parent_path();
    if (::access(place.c_str(), W_OK) != 0)
        failToWrite(output);
}

void writeText(const Path& path, std::string_view text) {
    const auto fill = [&](const Path& file) {
        if (!std::ofstream(file, std::ios::binary).write(text.data(), std::ssize(text)).flush())
            failToWrite(path);
    };
    // Such as /dev/stdout, which cannot be replaced.
    if (std::filesystem::is_fifo(path) || std::filesystem::is_character_file(path))
        fill(path);
    else
        writeAtomically(path, fill);
}

} // namespace atrialab
