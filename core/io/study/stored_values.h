#pragma once

#include "base/enum_names.h"
#include "io/hdf5/hdf5.h"

// What the groups of a study have in common.

namespace atrialab {

template <std::size_t Columns>
using Rows = std::vector<std::array<double, Columns>>;

template <std::size_t Columns>
void writeRows(const Hdf5Group& group, const std::string& name, const Rows<Columns>& rows) {
    RowMatrix<double> table(rows.size(), Columns);
    for (Index row = 0; row < table.rows(); ++row)
        std::ranges::copy(rows[row], table.row(row).begin());
    group.setArray(name, table);
}

/// A stored number that must be one of 0 to `count` - 1.
inline Index checkedIndex(double value, Index count, const char* what) {
    if (!(value >= 0 && value < static_cast<double>(count)))
        throw Error("the study is damaged: {} {} does not exist", what, value);
    return static_cast<Index>(value);
}

template <typename Enum>
Enum checkedEnum(double value, const char* what) {
    return static_cast<Enum>(checkedIndex(value, std::ssize(namesOf(Enum{})), what));
}

inline std::string textOr(const Hdf5Group& group, const std::string& name,
                          const std::string& fallback) {
    return group.hasAttribute(name) ? group.text(name) : fallback;
}

inline void writeTimeline(const Hdf5Group& group, const Timeline& timeline) {
    group.set("rate_hz", timeline.rateHz);
    group.set("start_s", timeline.startS);
}

inline Timeline readTimeline(const Hdf5Group& group) {
    const Timeline timeline{group.number("rate_hz"), group.number("start_s")};
    if (!(timeline.rateHz > 0) || !std::isfinite(timeline.rateHz + timeline.startS))
        throw Error("the study is damaged: a rate of {} Hz from {} s", timeline.rateHz,
                    timeline.startS);
    return timeline;
}

inline Span checkedSpan(double first, double end, Index sampleCount) {
    const Index checkedEnd = checkedIndex(end, sampleCount + 1, "sample");
    return {checkedIndex(first, checkedEnd + 1, "sample"), checkedEnd};
}

} // namespace atrialab
