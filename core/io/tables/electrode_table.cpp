#include "io/tables/electrode_table.h"

#include "io/origin_note.h"
#include "io/tables/headings.h"
#include "io/text/full_width.h"
#include "io/text/spreadsheet_text.h"

#include <regex>

namespace atrialab {
namespace {

struct CoordinateColumn {
    std::size_t column = 0;
    std::optional<double> unitMm;
};

struct ElectrodeColumns {
    std::size_t name = 0;
    std::array<CoordinateColumn, 3> axes;
};

std::optional<CoordinateColumn> findCoordinateColumn(const Table::Row& header, char axis) {
    for (std::size_t column = 0; column < header.size(); ++column) {
        const std::string key = keyOf(header[column]);
        if (!key.starts_with(axis))
            continue;
        if (const auto unitMm = millimetresInUnit(key.substr(1)); unitMm || key.size() == 1)
            return CoordinateColumn{column, unitMm};
    }
    return std::nullopt;
}

std::optional<ElectrodeColumns> findElectrodeColumns(const Table::Row& header) {
    const auto name = findColumn(header, {"name", "electrode", "channel", "label", "electrodename",
                                          "channelname", "elektrode", "kanal"});
    if (!name)
        return std::nullopt;
    const auto x = findCoordinateColumn(header, 'x');
    const auto y = findCoordinateColumn(header, 'y');
    const auto z = findCoordinateColumn(header, 'z');
    return x && y && z ? std::optional(ElectrodeColumns{*name, {*x, *y, *z}}) : std::nullopt;
}

/// False if the electrode is somewhere else at that time.
bool addPosition(std::map<double, Vec3>& known, double timeS, const Vec3& position) {
    const auto [entry, added] = known.try_emplace(timeS, position);
    // One stop may end at the very time at which the next begins.
    if (!added && entry != known.begin() && std::prev(entry)->second == entry->second)
        entry->second = position;
    return added || entry->second == position;
}

} // namespace

std::vector<Electrode> readElectrodeTable(const Path& path, std::vector<std::string>& warnings) {
    Table table(
        path,
        [](const auto& row, const auto& /*below*/) {
            return findElectrodeColumns(row).has_value();
        },
        "the columns name, x, y and z");
    ElectrodeColumns columns = *findElectrodeColumns(table.header());
    const auto time = timeColumnOf(table);
    for (auto& [column, unitMm] : columns.axes)
        unitMm = columnUnit(table, column, unitMm, millimetresInUnit);
    std::vector<Electrode> electrodes;
    std::map<std::string, std::map<double, Vec3>> entries;
    while (table.next()) {
        std::string name(unguarded(table.text(columns.name)));
        takeOriginTag(name);
        if (name.empty())
            throw table.error("the electrode has no name");
        if (namesSummary(name))
            continue;
        const double timeS = time ? table.number(time->column) * time->unitS.value_or(1) : 0;
        Vec3 position;
        std::ranges::transform(columns.axes, position.begin(), [&](const CoordinateColumn& axis) {
            return table.numberOrNan(axis.column) * axis.unitMm.value_or(1);
        });
        if (!entries.contains(name))
            electrodes.push_back({name});
        if (!addPosition(entries[name], timeS, position))
            throw table.error(fmt::format("'{}' is in two places at once; give each row of a "
                                          "moving electrode its own 'time_s'",
                                          name));
    }
    if (electrodes.empty())
        throw Error("{}: there are no electrodes below the header", path.string());
    for (Electrode& electrode : electrodes)
        for (const auto& [timeS, position] : entries[electrode.name])
            electrode.path.append(timeS, position);
    table.addWarningsTo(warnings);
    return electrodes;
}

bool looksLikeElectrodeTable(std::string_view start) {
    static const std::regex name(R"(\b(name|electrode|elektrode|channel|kanal|label))",
                                 std::regex::icase);
    static const std::regex axis(
        R"((?:^|[,;|\t "])([xyz])(?:[ _(\[]{0,2}(?:[cmu]|µ|μ)?m)?(?=$|[,;|\t ")\]]))",
        std::regex::icase);
    for (std::string_view line; !start.empty();) {
        std::tie(line, start) = splitAt(start, '\n');
        const std::string heading = narrowed(line.substr(0, 400));
        if (!std::regex_search(heading, name))
            continue;
        std::set<std::string> axes;
        for (auto found = std::sregex_iterator(heading.begin(), heading.end(), axis);
             found != std::sregex_iterator(); ++found)
            axes.insert(keyOf(found->str(1)));
        if (axes.size() == 3)
            return true;
    }
    return false;
}

std::vector<Electrode> electrodesOf(const Recording& recording) {
    std::vector<Electrode> electrodes;
    for (const Channel& channel : recording.channels)
        if (!channel.electrode.empty())
            electrodes.push_back({channel.name, channel.electrode});
    return electrodes;
}

void writeElectrodeTable(const Path& path, const Recording& recording) {
    std::string text = "name,time_s,x,y,z\n";
    for (const auto& [name, electrode] : electrodesOf(recording)) {
        const std::string cell = csvCell(taggedWithOrigin(name, recording.origin));
        for (std::size_t entry = 0; entry < electrode.timesS().size(); ++entry) {
            const Vec3& at = electrode.positions()[entry];
            text += fmt::format("{},{},{}\n", cell, electrode.timesS()[entry],
                                at.allFinite() ? fmt::to_string(fmt::join(at, ",")) : ",,");
        }
    }
    writeText(path, text);
}

} // namespace atrialab
