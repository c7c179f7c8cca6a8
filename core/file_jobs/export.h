#pragma once

#include "file_jobs/import_sheet.h"
#include "geometry/clean_up.h"
#include "io/files.h"
#include "io/read_options.h"
#include "study/stretch.h"

namespace atrialab {

struct ExportRequest {
    Path input;
    Path output; ///< Its extension picks the format.
    ReadOptions reading;
    std::optional<LengthUnit> meshUnit;

    // What to write, by name, where the input holds several.
    std::string recording;
    std::string map;
    std::string mesh;

    // Tables to write beside the signals.
    Path electrodeTable;
    Path eventTable;

    TimeRange range; ///< Of the signals.
    SheetOptions sheet;
};

struct ExportResult {
    std::string summary; ///< What was written, and its origin.
    std::vector<std::string> warnings;
};

ExportResult exportData(const ExportRequest& request);

} // namespace atrialab
