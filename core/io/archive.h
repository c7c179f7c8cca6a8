#pragma once

#include "io/files.h"

namespace atrialab {

/// Zip, 7z or tar, or compressed with gzip, bzip2 or xz.
bool looksLikeArchive(std::string_view start);

/// A private folder that is removed with all its contents.
class TemporaryFolder {
public:
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    const Path& path() const { return path_; }

private:
    Path path_;
};

/// Unpacks plain files only, and none outside `folder`. What it writes is taken off `budgetBytes`;
/// an archive that holds more than that is refused.
void unpackArchive(const Path& path, const Path& folder, double& budgetBytes);

} // namespace atrialab
