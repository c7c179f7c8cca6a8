#pragma once

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

namespace atrialab {

/// An open file or folder. Its locks end with it, and with a process that is killed.
class Descriptor {
public:
    Descriptor(const std::filesystem::path& path, int flags)
        : number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() {
        if (number_ >= 0)
            ::close(number_);
    }

    /// Negative if it could not be opened.
    int number() const { return number_; }

    /// False if it was renamed or removed since it was opened.
    bool isStill(const std::filesystem::path& path) const {
        struct stat held = {};
        struct stat current = {};
        return ::fstat(number_, &held) == 0 && ::stat(path.c_str(), &current) == 0 &&
               held.st_ino == current.st_ino;
    }

private:
    int number_;
};

} // namespace atrialab
