#include "platform/shared_files.h"

#include <cerrno>
#include <chrono>
#include <sys/file.h>
#include <thread>

namespace atrialab {

std::optional<int> ownDescriptorAt(const std::filesystem::path& path) {
    constexpr int mostLinks = 8;
    std::error_code failure;
    std::filesystem::path place = std::filesystem::absolute(path);
    for (int link = 0; link < mostLinks && is_symlink(place, failure); ++link) {
        if (equivalent(place.parent_path(), "/proc/self/fd", failure))
            return std::stoi(place.filename());
        place = place.parent_path() / read_symlink(place, failure);
    }
    return std::nullopt;
}

bool writeAll(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR)
            return false;
        bytes.remove_prefix(std::max<ssize_t>(0, written));
    }
    return true;
}

bool lockWhole(const Descriptor& file, bool wait) {
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    while (::fcntl(file.number(), wait ? F_OFD_SETLKW : F_OFD_SETLK, &whole) != 0)
        if (errno != EINTR)
            return false;
    return true;
}

bool keepWritersOut(const Descriptor& file) {
    for (int attempt = 0; attempt < 20; ++attempt) {
        if (::flock(file.number(), LOCK_SH | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            return true;
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    return false;
}

void inheritAccess(const Descriptor& file, const std::filesystem::path& replaced) {
    struct stat old = {};
    if (::stat(replaced.c_str(), &old) != 0)
        return;
    // Outside the old group, one may still write by the rights of all others.
    if (::fchown(file.number(), old.st_uid, old.st_gid) != 0)
        std::ignore = ::fchown(file.number(), static_cast<uid_t>(-1), old.st_gid);
    ::fchmod(file.number(), old.st_mode);
}

void inheritGroup(const std::filesystem::path& path, const std::filesystem::path& model) {
    if (struct stat shared = {}; ::stat(model.c_str(), &shared) == 0)
        std::ignore = ::chown(path.c_str(), static_cast<uid_t>(-1), shared.st_gid);
}

} // namespace atrialab
