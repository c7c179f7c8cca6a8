#pragma once

#include "rating/files/pack.h"
#include "rating/results/tables.h"

namespace atrialab::rating {

struct CaptionedTracing {
    std::string caption;
    Tracing tracing;
};

/// An analysis in words and tables.
struct Report {
    explicit Report(Analysis done);

    /// From the pack beside the key, if that is still there.
    void addFoolingTracings(const Path& keyPath);

    std::string asText() const;
    std::string asJson() const;

    /// The table of all answers goes to `path`, and each other one beside it, as NAME.TABLE.csv.
    void writeCsv(const Path& path) const;

    Analysis analysis;
    std::vector<ResultTable> tables;
    std::vector<std::string> cautions; ///< Why the figures are not what they seem to be.
    std::string headline;
    std::string method;                    ///< The items, and the rules for "Not sure" and ties.
    std::vector<CaptionedTracing> fooling; ///< The synthetic ones that fooled most raters.
};

} // namespace atrialab::rating
