#pragma once

#include "io/files.h"

#include <optional>

namespace atrialab {

/// Zip, 7z or tar, or compressed with gzip, bzip2 or xz.
bool looksLikeArchive(std::string_view start);

/// Unpacks plain files only, and none outside `folder`. What it writes is taken off `budgetBytes`;
/// an archive that holds more than that is refused.
void unpackArchive(const Path& path, const Path& folder, double& budgetBytes);

/// Up to `limit` bytes of one of a zip's files; nothing if it has none of that name.
std::optional<std::string> readZipMember(const Path& path, std::string_view member,
                                         std::size_t limit);

} // namespace atrialab
