#pragma once

#include "io/files.h"

#include <optional>

namespace atrialab {

/// For a kind of file that is known but not read: what it is, and what to give instead.
std::optional<std::string> describeForeignFile(const Path& path);

/// Whether the text starts as one of those kinds, and so is no table.
bool looksLikeForeignText(std::string_view start);

} // namespace atrialab
