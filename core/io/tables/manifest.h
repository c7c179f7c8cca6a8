#pragma once

#include "io/files.h"

#include <map>

namespace atrialab {

/// One row of a cohort's manifest, without its blank cells.
struct ManifestCase {
    std::string name; ///< Fit to name a folder.

    /// By the name of `import`'s option, or "path". They may be relative to the manifest.
    std::map<std::string, Path> files;
    std::map<std::string, std::string> settings;
};

std::vector<ManifestCase> readManifest(const Path& path, std::vector<std::string>& warnings);

} // namespace atrialab
