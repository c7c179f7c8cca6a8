#pragma once

#include "io/study_file.h"

#include <optional>

namespace atrialab {

/// By content: `studyFormatName`, "ensite", a mesh format, "electrodes" or "signals".
std::string formatOf(const Path& path);

/// Whatever the file or folder holds, as it is.
Study readAnything(const Path& path, std::optional<double> rateHz = {});

} // namespace atrialab
