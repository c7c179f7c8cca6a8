#pragma once

#include "base/progress.h"
#include "ecg/ecg.h"
#include "io/files.h"
#include "io/read_options.h"

#include <set>

namespace atrialab {

struct EcgSelection {
    Path labelTable;     ///< By default a table in the folder with a file's and a class's column.
    std::set<int> folds; ///< Empty for all. Records without a fold are always read.
    ReadOptions reading;
};

struct EcgFolder {
    std::vector<Ecg> ecgs;             ///< In the order of their names.
    std::vector<std::string> warnings; ///< Names each record that was skipped, and why.
};

/// The ECGs in a file, a study, an archive, or a folder with all below it. Classes come from a
/// label table (PTB-XL's, or any with a file and a class in each row) or else from WFDB headers
/// ("class: MI", or SNOMED codes after "Dx:"); a record of several classes has none. Refuses a path
/// without a usable ECG.
EcgFolder readEcgs(const Path& path, const EcgSelection& selection = {},
                   const Progress& progress = {});

enum class EcgFileFormat { Wfdb, Csv };
inline EnumNames namesOf(EcgFileFormat /*tag*/) {
    return {"wfdb", "csv"};
}

/// Before long work: makes the folder, or says why nothing can be written there.
void makeEcgFolder(const Path& folder);

/// Where `writeEcgsKeeping` may keep the folder's records: an unused name beside it.
Path unusedKeptFolder(const Path& folder);

/// A record for each, under its name. Every file says what its origin is.
void writeEcgs(const Path& folder, const std::vector<Ecg>& ecgs,
               EcgFileFormat format = EcgFileFormat::Wfdb);

/// The same, but a record of the same name and other content first moves into the folder `kept`.
/// Returns how many did.
Index writeEcgsKeeping(const Path& folder, const std::vector<Ecg>& ecgs, EcgFileFormat format,
                       const Path& kept);

} // namespace atrialab
