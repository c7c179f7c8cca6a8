#include "io/signals/units_file.h"

#include "base/fingerprint.h"
#include "io/read_options.h"
#include "io/tables/table.h"
#include "io/text/spreadsheet_text.h"
#include "platform/shared_files.h"

#include <algorithm>

namespace atrialab {
namespace {

constexpr std::string_view unitsTitle = "# AtriaLab: the units of the table that starts as ";

/// Another table of the same name and headings may well be in other units.
std::string unitsTitleFor(const Path& table) {
    return fmt::format("{}{:016x}\n", unitsTitle,
                       fnv1a(readText(table, 1U << 20U).substr(0, 1U << 19U)));
}

bool isUnitsFile(const Path& path) {
    std::error_code tooLong;
    return std::filesystem::is_regular_file(path, tooLong) &&
           readText(path, 200).starts_with(unitsTitle);
}

} // namespace

Path unitsFileOf(const Path& table) {
    return table.string() + ".units";
}

void writeUnitsBeside(const Path& table, const Recording& recording) {
    if (ownDescriptorAt(table) || !std::filesystem::is_regular_file(table))
        return;
    const Path path = unitsFileOf(table);
    if (std::ranges::count(recording.channels, unknownUnit, &Channel::unit) ==
        std::ssize(recording.channels)) {
        if (isUnitsFile(path))
            std::filesystem::remove(path);
        return;
    }
    std::string text = unitsTitleFor(table) + "number,channel,unit\n";
    int number = 0;
    for (const Channel& channel : recording.channels)
        text += fmt::format("{},{},{}\n", ++number, csvCell(channel.name), csvCell(channel.unit));
    writeText(path, text);
}

void takeUnitsBeside(const Path& table, Recording& recording, std::vector<std::string>& warnings) {
    const Path path = unitsFileOf(table);
    if (!isUnitsFile(path))
        return;
    if (!readText(path, 200).starts_with(unitsTitleFor(table))) {
        warnings.emplace_back("The table has changed since the .units file beside it was written, "
                              "so that file was not used; --unit gives the unit.");
        return;
    }
    Table units(
        path,
        [](const Table::Row& row, const auto& /*below*/) {
            return row.size() == 3 && row[0] == "number";
        },
        "number, channel and unit");
    while (units.next()) {
        const double number = units.number(0);
        if (!(number >= 1 && number <= static_cast<double>(recording.channels.size())))
            throw units.error("the table has no channel of this number");
        if (std::string& unit = recording.channels[std::lround(number) - 1].unit;
            unit == unknownUnit && !units.text(2).empty())
            unit = unguarded(units.text(2));
    }
}

} // namespace atrialab
