#pragma once

#include "io/files.h"

namespace atrialab {

inline Path programFolder() {
    // Not `canonical`, which fails once an upgrade has replaced the running program.
    return std::filesystem::read_symlink("/proc/self/exe").parent_path();
}

/// Beside the program's folder, so that a build or an installation can be moved.
inline Path shippedModel(const std::string& fileName) {
    return programFolder().parent_path() / "share/atrialab/models" / fileName;
}

} // namespace atrialab
