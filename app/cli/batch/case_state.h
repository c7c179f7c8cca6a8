#pragma once

#include "io/tables/case_columns.h"

#include <map>

namespace atrialab {

/// How far a case has come. It is kept in the case's folder, so that a batch can resume and its
/// shards need nothing of each other.
struct CaseState {
    struct Step {
        std::string recipe; ///< It must be run again if this changes.
        std::vector<std::string> warnings;
    };

    std::vector<Step> done;
    std::string failure;                        ///< Of the step after those.
    std::map<std::string, std::string> results; ///< By the table's headings, once all are done.

    static bool existsIn(const Path& folder);
    static CaseState readFrom(const Path& folder);
    void writeTo(const Path& folder) const;
};

/// Writes `output`/cases.csv, with a row for each case whichever shard ran it.
void writeCaseTable(const Path& output, const std::vector<std::string>& names,
                    const CaseColumns& columns);

} // namespace atrialab
