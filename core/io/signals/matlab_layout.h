#pragma once

#include "io/files.h"

#include <vector>

namespace atrialab {

/// Version 4, 5 to 7, or 7.3.
bool looksLikeMatlab(std::string_view start);

/// Version 7.3.
bool isMatlabHdf5(std::string_view start);

/// Walks through a file of version 4 to 7 and refuses any count, size or nesting that its bytes do
/// not bear out, as the library that reads it trusts them.
void checkMatlabLayout(const Path& path);

/// The first kilobytes of each variable of a file of version 5 to 7, unpacked. They hold its name
/// and those of its fields.
std::vector<std::string> startsOfMatlabVariables(const Path& path);

} // namespace atrialab
