#pragma once

#include "io/files.h"

#include <vector>

namespace atrialab {

/// Whether this is an .xlsx file, by its content.
bool isWorkbook(const Path& path);

struct Worksheet {
    std::string name;
    std::string csv; ///< A line for each row, with commas between the cells and decimal points.
};

/// The sheets that are neither hidden nor empty, in their order.
std::vector<Worksheet> readWorksheets(const Path& path);

/// The first rows of the first such sheet, to tell what the workbook holds.
std::string startOfWorkbook(const Path& path);

} // namespace atrialab
