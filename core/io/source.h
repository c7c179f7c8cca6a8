#pragma once

#include "io/files.h"
#include "io/read_options.h"

namespace atrialab {

/// What a format is good for, where files of several are put together.
enum class Role { Study, MappingSystem, Signals, Arrays, Mesh, Electrodes, Container };

using Reader = Study (*)(const Path& path, const ReadOptions& options);

/// Something that one reader reads: a file, a header with the files beside it, or an export's
/// folder.
struct Source {
    Path path; ///< For a format of several files, the one that leads to the others.
    std::string format;
    Role role = Role::Signals;
    Reader read = nullptr; ///< Null for a container.

    bool operator==(const Source&) const = default;
};

/// By content. Any text that is nothing else counts as a table of signals, and a folder that is no
/// vendor's export as a container. Other binary files are nothing.
std::optional<Source> recognise(const Path& path);

/// A rate that neither the file nor the options give is `unknownRate`.
Study readSource(const Source& source, const ReadOptions& options);

} // namespace atrialab
