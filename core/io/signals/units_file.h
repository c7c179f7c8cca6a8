#pragma once

#include "io/files.h"
#include "study/recording.h"

#include <vector>

// Scripts rely on the headings of our tables of signals, so the units go into a file beside them.

namespace atrialab {

/// "signals.csv.units".
Path unitsFileOf(const Path& table);

/// After the table has been written. A pipe, or a recording without units, gets no such file.
void writeUnitsBeside(const Path& table, const Recording& recording);

/// Gives channels that have no unit the one in that file, unless the table has changed since.
void takeUnitsBeside(const Path& table, Recording& recording, std::vector<std::string>& warnings);

} // namespace atrialab
