#pragma once

#include "io/files.h"

#include <map>
#include <string>
#include <vector>

namespace atrialab {

/// What a user knows about each case of a cohort, such as its group.
struct CaseColumns {
    std::vector<std::string> headings;
    std::map<std::string, std::vector<std::string>> cells; ///< By case, one for each heading.

    /// Blank for a case that is not listed.
    std::vector<std::string> of(const std::string& name) const;
    /// Each cell with a comma before it, to end a row of a table.
    static std::string asCsv(const std::vector<std::string>& row);
};

/// In a batch's output, or any folder of studies.
inline constexpr const char* caseColumnsFile = "groups.csv";

/// The columns of a manifest that neither name a case nor say how to import it.
CaseColumns readCaseColumns(const Path& table);
/// Those of the folder's `caseColumnsFile`; none without it.
CaseColumns caseColumnsIn(const Path& folder);
void writeCaseColumns(const Path& table, const CaseColumns& columns);

} // namespace atrialab
