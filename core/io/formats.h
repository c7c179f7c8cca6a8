#pragma once

#include "io/source.h"

namespace atrialab {

/// What a format can be recognised in.
enum class PathKind {
    AnyFile,
    TextFile,
    FileOrStem, ///< Records and meshes of several files may be named without an extension.
    FileOrFolder,
    Folder
};

/// A path whose format is to be found, with its beginning read once for all formats.
struct Candidate {
    explicit Candidate(const Path& given);

    bool couldBe(PathKind kind) const;

    /// Decoded when first asked for.
    const std::string& firstText() const;

    Path path;
    std::string firstBytes;

private:
    mutable std::optional<std::string> text_;
};

struct FormatRow {
    const char* name;
    Role role;
    PathKind kind;

    /// The file that leads to the others, if the candidate is of this format or a part of it.
    std::optional<Path> (*leadOf)(const Candidate& candidate);
    Reader read = nullptr;

    /// For a row that stands for a family of formats.
    std::string (*exactName)(const Path& path) = nullptr;
};

/// The first row that recognises a path reads it.
const std::vector<FormatRow>& formats();

} // namespace atrialab
