#pragma once

#include "io/files.h"
#include "study/surface_map.h"

#include <optional>

namespace atrialab {

/// A time column, or `rateHz`, and one named column for each channel. Channels come back as
/// potentials without positions.
Recording readSignalTable(const Path& path, std::optional<double> rateHz = {});

/// `name,x,y,z` in mm, and `time_s` for electrodes that move.
std::map<std::string, ElectrodePath> readElectrodeTable(const Path& path);

/// Whether the text starts like an electrode table.
bool looksLikeElectrodeTable(std::string_view start);

/// One row for each frame of each rotor.
void writeSingularityTable(const Path& path, const SurfaceMap& map);

} // namespace atrialab
