#include "io/tables/headings.h"

#include "io/text/full_width.h"

#include <map>

namespace atrialab {
namespace {

std::optional<double> lookUpUnit(const std::map<std::string, double>& units,
                                 std::string_view name) {
    const auto found = units.find(keyOf(name));
    return found == units.end() ? std::nullopt : std::optional(found->second);
}

} // namespace

std::optional<std::size_t> findColumn(const Table::Row& header, const std::set<std::string>& keys) {
    for (std::size_t column = 0; column < header.size(); ++column)
        if (keys.contains(keyOf(header[column])))
            return column;
    return std::nullopt;
}

std::optional<TimeColumn> findTimeColumn(const Table::Row& header) {
    static const std::vector<std::string> words{
        "timestamp", "timein", "time", "elapsedtime", "t",     "zeitin", "zeit", "temps",
        "tiempo",    "tempo",  "tijd", "Время",       "время", "时间",   "時間", "시간"};
    std::optional<TimeColumn> vague;
    for (std::size_t column = 0; column < header.size(); ++column) {
        if (header[column].size() > 40 || parseNumber(header[column]))
            continue;
        const std::string key = keyOf(header[column]);
        for (const std::string& word : words) {
            if (key == word && !vague)
                vague = {column};
            else if (const auto unitS = key.starts_with(word)
                                            ? secondsInUnit(key.substr(word.size()))
                                            : std::nullopt)
                return TimeColumn{column, unitS};
        }
        if (!vague && (key == "seconds" || key == "milliseconds" || key == "ms"))
            vague = {column, secondsInUnit(key)};
    }
    return vague;
}

std::optional<double> secondsInUnit(std::string_view unit) {
    static const std::map<std::string, double> units{{"s", 1},
                                                     {"sec", 1},
                                                     {"secs", 1},
                                                     {"second", 1},
                                                     {"seconds", 1},
                                                     {"sek", 1},
                                                     {"hhmmssmmm", 1},
                                                     {"с", 1},
                                                     {"秒", 1},
                                                     {"ms", 1e-3},
                                                     {"msec", 1e-3},
                                                     {"мс", 1e-3},
                                                     {"millis", 1e-3},
                                                     {"milliseconds", 1e-3},
                                                     {"us", 1e-6},
                                                     {"usec", 1e-6},
                                                     {"µs", 1e-6},
                                                     {"μs", 1e-6},
                                                     {"microseconds", 1e-6}};
    return lookUpUnit(units, unit);
}

std::optional<double> millimetresInUnit(std::string_view unit) {
    static const std::map<std::string, double> units{{"um", 1e-3}, {"µm", 1e-3}, {"μm", 1e-3},
                                                     {"mm", 1},    {"cm", 10},   {"m", 1000}};
    return lookUpUnit(units, unit);
}

std::optional<std::string> signalUnitIn(std::string_view text) {
    static const std::map<std::string, std::string> units{
        {"mv", "mV"}, {"uv", "uV"},     {"µv", "µV"},  {"μv", "μV"},
        {"v", "V"},   {"mmhg", "mmHg"}, {"au", "a.u."}};
    const auto found = units.find(keyOf(text));
    return found == units.end() ? std::nullopt : std::optional(found->second);
}

std::optional<double> millivoltsInUnit(std::string_view unit) {
    static const std::map<std::string, double> units{
        {"uv", 1e-3}, {"µv", 1e-3}, {"μv", 1e-3}, {"mv", 1}, {"v", 1000}};
    return lookUpUnit(units, unit);
}

bool namesUnit(std::string_view text) {
    return secondsInUnit(text) || millimetresInUnit(text) || signalUnitIn(text) ||
           keyOf(text) == "hz";
}

std::optional<double> unitRatio(std::string_view from, std::string_view to) {
    for (const auto sizeOf : {secondsInUnit, millimetresInUnit, millivoltsInUnit})
        if (const auto one = sizeOf(from), other = sizeOf(to); one && other)
            return *one / *other;
    return keyOf(from) == keyOf(to) ? std::optional(1.0) : std::nullopt;
}

std::string unitInCell(std::string_view cell) {
    const std::string text = narrowed(cell);
    std::string_view unit = trimmed(text);
    if (const auto [title, rest] = splitAt(unit, holds(unit, ":") ? ':' : ' ');
        std::set<std::string>{"unit", "units", "einheit"}.contains(keyOf(title)))
        unit = rest;
    if (unit.size() > 1 && holds("([", unit.substr(0, 1)) &&
        holds(")]", unit.substr(unit.size() - 1)))
        unit = trimmed(unit.substr(1, unit.size() - 2));
    return std::string(keyOf(unit).empty() && unit != "%" ? "" : unit);
}

std::optional<double> columnUnit(const Table& table, std::size_t column,
                                 std::optional<double> headed,
                                 std::optional<double> (*sizeOf)(std::string_view)) {
    const std::string_view unit = table.unitOf(column);
    const std::optional<double> stated = sizeOf(unit);
    if (stated ? headed && headed != stated : namesUnit(unit))
        throw table.error(fmt::format("the column '{}' has the unit '{}' below its heading, which "
                                      "does not go with it; correct one of them",
                                      table.header()[column], unit));
    return stated ? stated : headed;
}

std::optional<TimeColumn> timeColumnOf(const Table& table) {
    std::optional<TimeColumn> time = findTimeColumn(table.header());
    if (time)
        time->unitS = columnUnit(table, time->column, time->unitS, secondsInUnit);
    return time;
}

bool isUnitsRow(const Table::Row& row) {
    static const std::set<std::string> others{"",   "°c", "degc", "kpa", "bpm", "ohm",    "ω",
                                              "ma", "pa", "nv",   "deg", "rad", "counts", "adu"};
    const auto isUnit = [](const std::string& cell) {
        const std::string unit = unitInCell(cell);
        const bool bracketed = narrowed(cell).find_first_of("([") == 0 && unit.size() < 12 &&
                               unit.find_first_of("0123456789") == std::string::npos;
        return bracketed || namesUnit(unit) || others.contains(keyOf(unit));
    };
    return !row.empty() && std::ranges::all_of(row, isUnit);
}

} // namespace atrialab
