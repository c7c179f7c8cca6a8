#include "io/tables/headings.h"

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
        std::string key = keyOf(header[column]);
        for (const std::string_view bracket : {"（", "）"})
            if (const std::size_t place = key.find(bracket); place != std::string::npos)
                key.erase(place, bracket.size());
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

bool isUnitsRow(const Table::Row& row) {
    return !row.empty() && std::ranges::all_of(row, [](const std::string& cell) {
        return keyOf(cell).empty() || keyOf(cell).starts_with("unit") || secondsInUnit(cell) ||
               millimetresInUnit(cell) || signalUnitIn(cell);
    });
}

} // namespace atrialab
