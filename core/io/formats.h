#pragma once

#include "io/files.h"
#include "study/study.h"

#include <optional>

namespace atrialab {

inline constexpr std::string_view studyFormatName = "atrialab-study";

/// By content: `studyFormatName`, "ensite", a mesh format, "electrodes" or "signals".
std::string formatOf(const Path& path);

/// Whatever the file or folder holds, as it is.
Study readAnything(const Path& path, std::optional<double> rateHz = {});

} // namespace atrialab
