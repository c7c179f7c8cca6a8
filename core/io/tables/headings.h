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

/// Whether this is a unit of time, length, rate or of a signal.
bool namesUnit(std::string_view text);

/// What turns a number in the unit `from` into one in `to`, if they measure the same.
std::optional<double> unitRatio(std::string_view from, std::string_view to);

/// The unit in a cell of a row of units, without its brackets; empty for a dash or a title.
std::string unitInCell(std::string_view cell);

/// The size of a column's unit by `sizeOf`, from its cells or a row of units, or else `headed`,
/// which its heading gave. Refuses a column where they differ.
std::optional<double> columnUnit(const Table& table, std::size_t column,
                                 std::optional<double> headed,
                                 std::optional<double> (*sizeOf)(std::string_view));

/// The table's column of times, with its unit from wherever that is stated.
std::optional<TimeColumn> timeColumnOf(const Table& table);

/// The millivolts in a unit such as "µV".
std::optional<double> millivoltsInUnit(std::string_view unit);

/// Whether a row holds units and nothing else, as the second row of some headers does.
bool isUnitsRow(const Table::Row& row);

} // namespace atrialab
