#include "io/plain_tables.h"

#include "io/sampled_rows.h"

#include <regex>
#include <set>

namespace atrialab {
namespace {

std::optional<std::size_t> findColumn(const Table::Row& header, const std::set<std::string>& keys) {
    for (std::size_t column = 0; column < header.size(); ++column)
        if (keys.contains(keyOf(header[column])))
            return column;
    return std::nullopt;
}

struct TimeColumn {
    std::size_t column;
    double unitS;
};

std::optional<TimeColumn> findTimeColumn(const Table::Row& header) {
    if (const auto column =
            findColumn(header, {"times", "timesec", "timeseconds", "seconds", "ts", "time", "t"}))
        return TimeColumn{*column, 1};
    if (const auto column = findColumn(header, {"timems", "timemsec", "tms", "ms"}))
        return TimeColumn{*column, 1e-3};
    return std::nullopt;
}

std::optional<std::array<std::size_t, 4>> findElectrodeColumns(const Table::Row& header) {
    const auto name = findColumn(header, {"name", "electrode", "channel", "label"});
    const auto x = findColumn(header, {"x", "xmm"});
    const auto y = findColumn(header, {"y", "ymm"});
    const auto z = findColumn(header, {"z", "zmm"});
    return name && x && y && z ? std::optional(std::array{*name, *x, *y, *z}) : std::nullopt;
}

/// A heading such as "CS 1-2 (mV)" gives the unit too.
Channel channelNamed(const std::string& heading) {
    static const std::regex withUnit(R"((.{1,200}?) *[(\[](mV|uV|µV|μV|V|a\.u\.)[)\]])");
    std::smatch parts;
    if (std::regex_match(heading, parts, withUnit))
        return {parts[1], parts[2]};
    return {heading, "a.u."};
}

bool isSignalHeader(const Table::Row& row, const Table::Row& below, bool rateKnown) {
    if (findTimeColumn(row))
        return below.empty() || below.size() == row.size() || std::ranges::any_of(below, isNumeric);
    return rateKnown && !below.empty() && below.size() <= row.size() &&
           std::ranges::all_of(below, isNumeric);
}

} // namespace

Recording readSignalTable(const Path& path, std::optional<double> rateHz) {
    Table table(
        path,
        [&](const auto& row, const auto& below) {
            return isSignalHeader(row, below, rateHz.has_value());
        },
        "'time_s' and the channels' names; for signals without times, give --rate");
    const Table::Row& header = table.header();
    const auto time = findTimeColumn(header);
    const auto isSample = [](const std::string& cell) {
        return isNumeric(cell) && cell.find_first_of(".,") != std::string::npos;
    };
    if (!time && std::ranges::any_of(header, isSample))
        throw table.error(
            "the first row holds samples; add a row above it with the channels' names");

    Recording recording{.name = "Signals"};
    std::vector<std::size_t> columns;
    std::set<std::string> names;
    for (std::size_t column = 0; column < header.size(); ++column) {
        // An unnamed column before the times is the row number that pandas and R write.
        if (time && (column == time->column || (column < time->column && header[column].empty())))
            continue;
        if (findColumn({header[column]}, {"comment", "comments", "note", "notes", "remarks"}))
            continue;
        columns.push_back(column);
        const std::string& name =
            recording.channels.emplace_back(channelNamed(header[column])).name;
        if (name.empty() || !names.insert(name).second)
            throw table.error(
                fmt::format("column {} needs a name of its own, not '{}'", column + 1, name));
    }
    SampledRows rows(path, columns);
    while (table.next())
        rows.add(table, time ? table.number(time->column) * time->unitS
                             : static_cast<double>(rows.count()) / rateHz.value_or(1));
    rows.fill(recording);
    if (rateHz && std::abs(recording.timeline.rateHz / *rateHz - 1) > 0.01)
        throw Error(
            "{}: the time column gives {:.6g} Hz, but --rate says {} Hz; correct one of them",
            path.string(), recording.timeline.rateHz, *rateHz);
    return recording;
}

std::map<std::string, ElectrodePath> readElectrodeTable(const Path& path) {
    Table table(
        path,
        [](const auto& row, const auto& /*below*/) {
            return findElectrodeColumns(row).has_value();
        },
        "the columns name, x, y and z");
    const auto [name, x, y, z] = *findElectrodeColumns(table.header());
    const auto time = findTimeColumn(table.header());
    std::map<std::string, std::map<double, Vec3>> entries;
    while (table.next()) {
        const std::string electrode(table.text(name));
        if (electrode.empty())
            throw table.error("the electrode has no name");
        const double timeS = time ? table.number(time->column) * time->unitS : 0;
        const Vec3 position{table.numberOrNan(x), table.numberOrNan(y), table.numberOrNan(z)};
        std::map<double, Vec3>& known = entries[electrode];
        const auto [entry, added] = known.try_emplace(timeS, position);
        // One stop may end at the very time at which the next begins.
        if (!added && entry != known.begin() && std::prev(entry)->second == entry->second)
            entry->second = position;
        else if (!added && entry->second != position)
            throw table.error(
                fmt::format("'{}' is in two places at once; give each row of a moving "
                            "electrode its own 'time_s'",
                            electrode));
    }
    if (entries.empty())
        throw Error("{}: there are no electrodes below the header", path.string());
    std::map<std::string, ElectrodePath> paths;
    for (const auto& [electrode, positions] : entries)
        for (const auto& [timeS, position] : positions)
            paths[electrode].append(timeS, position);
    return paths;
}

bool looksLikeElectrodeTable(std::string_view start) {
    static const std::regex heading(R"(\bx(.?.?mm)?\W{1,6}y(.?.?mm)?\W{1,6}z(.?.?mm)?\b)",
                                    std::regex::icase);
    static const std::regex name(R"(\b(name|electrode|channel|label)\b)", std::regex::icase);
    return std::regex_search(start.begin(), start.end(), heading) &&
           std::regex_search(start.begin(), start.end(), name);
}

void writeSingularityTable(const Path& path, const SurfaceMap& map) {
    std::string text = "time_s,track,x,y,z,charge,confidence\n";
    int number = 0;
    for (const Track& track : map.tracks) {
        if (track.kind != TrackKind::Rotor)
            continue;
        ++number;
        for (const auto& [frame, at, charge, confidence] : track.points)
            text +=
                fmt::format("{:.6f},{},{:.3f},{:.3f},{:.3f},{},{:.3f}\n", map.timeline.timeS(frame),
                            number, at.x(), at.y(), at.z(), charge, confidence);
    }
    writeText(path, text);
}

} // namespace atrialab
