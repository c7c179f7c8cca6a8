#pragma once

#include "file_jobs/import.h"
#include "io/tables/electrode_table.h"

namespace atrialab {

/// What the files of an import hold, before it is put together.
struct ImportParts {
    std::string format;
    Study study;
    std::vector<Electrode> electrodes; ///< Still to be joined to the recordings.

    Path signalsFrom; ///< For messages.
    Path electrodesFrom;
    bool signalsFromMappingSystem = false;
    bool meshesFromMappingSystem = false;
    bool electrodesFromTable = false;
    bool arraysOfOneFile = false;
    bool expectsWholeExport = false; ///< An EnSite folder, which is made to be mapped.
};

/// A mesh, signals or electrodes that are given besides a mapping system's export replace its own.
ImportParts readImportParts(const ImportRequest& request);

} // namespace atrialab
