#pragma once

#include "io/files.h"
#include "io/read_options.h"

// EDFlib is not used: it refuses discontinuous files, and headers that recorders commonly write.

namespace atrialab {

bool looksLikeEdf(std::string_view start);

/// EDF, EDF+ or BDF: a recording for each sampling rate, the one with most channels first.
/// Annotations become events.
Study readEdf(const Path& path);

/// EDF+ with 16 bits over each channel's range. Returns what the format could not hold.
std::vector<std::string> writeEdf(const Path& path, const Recording& recording);

/// EDF has no gaps. Files that name this equipment mark them by a value below the digital minimum.
inline constexpr std::string_view edfEquipment = "AtriaLab";

} // namespace atrialab
