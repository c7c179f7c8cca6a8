#pragma once

#include "base/error.h"

#include <filesystem>
#include <functional>
#include <vector>

namespace atrialab {

using Path = std::filesystem::path;

/// Up to `limit` bytes of a file, or an error that says why it cannot be read.
std::string readBytes(const Path& path, std::size_t limit = std::string::npos);

bool isHdf5(const Path& path);

/// Has `write` fill a file beside `path`, then syncs it and renames it, so that `path` is always
/// whole. Writers of one path take turns, and a killed one's leftover is reused by the next.
void writeAtomically(const Path& path, const std::function<void(const Path& partial)>& write);

/// Fills a file piece by piece, and replaces `path` only when all is written. Never over HDF5.
using ByteSink = std::function<void(std::string_view bytes)>;
void writePieces(const Path& path, const std::function<void(const ByteSink& write)>& produce);

void writeText(const Path& path, std::string_view text);

/// Before long work: refuses an output that could not be written, or that would replace an input.
void checkOutput(const Path& output, const std::vector<Path>& inputs = {});

/// Runs `work`, and puts the file's name before the message of any error.
template <typename Work>
auto withFileContext(const Path& path, const Work& work) {
    try {
        return work();
    } catch (const Error& error) {
        if (std::string_view(error.what()).starts_with(path.string()))
            throw;
        throw Error("{}: {}", path.string(), error.what());
    }
}

} // namespace atrialab
