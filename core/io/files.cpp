#include "io/files.h"

#include "platform/shared_files.h"

#include <cstring>
#include <fstream>
#include <mutex>
#include <set>
#include <utility>

namespace atrialab {
namespace {

[[noreturn]] void failToWrite(const Path& path) {
    throw Error("{}: cannot be written: {}", path.string(), std::strerror(errno));
}

/// The window gives each new study a new name, so no later writer would reuse a killed one's file.
void removeAbandonedStudies(const Path& folder) {
    static std::mutex mutex;
    static std::set<Path> searched;
    if (const std::scoped_lock turn(mutex); !searched.insert(folder).second)
        return;
    std::error_code unreadable;
    for (const auto& entry : std::filesystem::directory_iterator(folder, unreadable)) {
        const std::string name = entry.path().filename();
        if (!name.starts_with('.') || !name.ends_with(".h5.partial"))
            continue;
        if (const Descriptor file(entry, O_RDWR | O_NOFOLLOW);
            lockWhole(file, false) && file.isStill(entry))
            ::unlink(entry.path().c_str());
    }
}

void requireNoOtherWriter(const Descriptor& file, const Path& path) {
    if (!keepWritersOut(file))
        throw Error("{}: another program, such as a script with h5py, has this open for writing; "
                    "close it there and run this again",
                    path.string());
}

void writeThrough(int descriptor, const Path& path,
                  const std::function<void(const ByteSink&)>& produce) {
    constexpr std::size_t bufferBytes = 1 << 16;
    std::string waiting;
    const auto flush = [&] {
        if (!writeAll(descriptor, std::exchange(waiting, {})))
            failToWrite(path);
    };
    std::fflush(nullptr);
    produce([&](std::string_view bytes) {
        if ((waiting += bytes).size() > bufferBytes)
            flush();
    });
    flush();
}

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

bool isHdf5(const Path& path) {
    return readBytes(path, 8) == "\x89HDF\r\n\x1a\n";
}

void writeAtomically(const Path& path, const std::function<void(const Path&)>& write) {
    const Path target = std::filesystem::weakly_canonical(std::filesystem::absolute(path));
    if (ownDescriptorAt(path) ||
        (std::filesystem::exists(target) && !std::filesystem::is_regular_file(target)))
        throw Error("{}: cannot be written: it is not a plain file; give a file's name",
                    path.string());
    const Path partial = target.parent_path() / ("." + target.filename().string() + ".partial");
    removeAbandonedStudies(target.parent_path());
    while (true) {
        const Descriptor file(partial, O_RDWR | O_CREAT);
        if (file.number() < 0)
            failToWrite(path);
        lockWhole(file, true); // Without locks, writing is still atomic.
        if (!file.isStill(partial))
            continue;
        try {
            const Descriptor replaced(target, O_RDONLY);
            requireNoOtherWriter(replaced, path);
            write(partial);
            inheritAccess(file, target);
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
    if (std::filesystem::is_regular_file(output) && !ownDescriptorAt(output))
        requireNoOtherWriter(Descriptor(output, O_RDONLY), output);
}

void writePieces(const Path& path, const std::function<void(const ByteSink&)>& produce) {
    const auto fill = [&](const Path& place) {
        std::ofstream file(place, std::ios::binary);
        produce([&](std::string_view bytes) {
            if (!file.write(bytes.data(), std::ssize(bytes)))
                failToWrite(path);
        });
        if (!file.flush())
            failToWrite(path);
    };
    // The file behind /dev/stdout may be a log, which must go on from where it is.
    if (const std::optional<int> descriptor = ownDescriptorAt(path))
        return writeThrough(*descriptor, path, produce);
    if (std::filesystem::is_fifo(path) || std::filesystem::is_character_file(path))
        return fill(path);
    if (std::filesystem::is_regular_file(path) && ::access(path.c_str(), R_OK) == 0 && isHdf5(path))
        throw Error(
            "{}: this is a study or another HDF5 file, and would be lost; choose another output",
            path.string());
    writeAtomically(path, fill);
}

void writeText(const Path& path, std::string_view text) {
    writePieces(path, [&](const ByteSink& write) { write(text); });
}

} // namespace atrialab
