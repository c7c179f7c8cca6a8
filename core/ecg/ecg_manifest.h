#pragma once

#include "ecg/ecg_folder.h"

namespace atrialab {

/// Lists the records' labels and beats beside them, and keeps the rows of the folder's others. It
/// is manifest.csv, or among CSV records manifest.tsv, so that `*.csv` finds only those. Another
/// file of that name is first copied into the folder `kept`; returns whether one was.
bool addToManifest(const Path& folder, const std::vector<Ecg>& ecgs, EcgFileFormat format,
                   const Path& kept);

} // namespace atrialab
