#pragma once

#include "io/tables/table.h"

#include <set>

// What the headings of people's tables mean.

namespace atrialab {

/// The first column whose heading has one of these keys.
std::optional<std::size_t> findColumn(const Table::Row& header, const std::set<std::string>& keys);

struct TimeColumn {
    std::size_t column = 0;
    std::optional<double> unitS; ///< Unless the heading only says "time".
};

/// `time_s`, `Time (ms)`, `t`, `Zeit [s]` and so on.
std::optional<TimeColumn> findTimeColumn(const Table::Row& header);

/// The seconds in a unit such as "ms" or "(s)".
std::optional<double> secondsInUnit(std::string_view unit);

/// The millimetres in a unit such as "cm" or "µm".
std::optional<double> millimetresInUnit(std::string_view unit);

/// The signal's unit in "mV", "(mV)" or "[mV]".
std::optional<std::string> signalUnitIn(std::string_view text);

/// Whether a row holds units and nothing else, as the second row of some headers does.
bool isUnitsRow(const Table::Row& row);

} // namespace atrialab
