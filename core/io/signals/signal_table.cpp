#include "io/signals/signal_table.h"

#include "io/channel_names.h"
#include "io/limits.h"
#include "io/origin_note.h"
#include "io/signals/units_file.h"
#include "io/tables/headings.h"
#include "io/tables/sampled_rows.h"
#include "io/text/full_width.h"
#include "io/text/spreadsheet_text.h"

#include <fmt/compile.h>

#include <utility>

namespace atrialab {
namespace {

/// PhysioNet's tables put their text between these.
std::string_view withoutApostrophes(std::string_view cell) {
    const bool enclosed = cell.size() > 2 && cell.starts_with('\'') && cell.ends_with('\'');
    return enclosed ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
}

/// "1:02:03.5" or "2:03.5".
std::optional<double> clockSeconds(std::string_view cell) {
    const std::string narrow = narrowed(withoutApostrophes(cell));
    cell = narrow;
    if (!holds(cell, ":") || cell.find_first_not_of("0123456789:.,") != std::string_view::npos)
        return std::nullopt;
    double seconds = 0;
    while (!cell.empty()) {
        const auto [part, rest] = splitAt(cell, ':');
        seconds = 60 * seconds + leadingNumber(part).value_or(std::nan(""));
        cell = rest;
    }
    return seconds;
}

bool isHeaderWithTimes(const Table::Row& row, const Table::Row& below) {
    const auto time = findTimeColumn(row);
    if (!time || time->column >= below.size() || isUnitsRow(row))
        return false;
    const std::string& first = below[time->column];
    return (isNumeric(first) && !first.empty()) || clockSeconds(first) || isUnitsRow(below);
}

bool headsRemarks(const std::string& heading) {
    return findColumn({heading}, {"comment", "comments", "note", "notes", "remarks"}).has_value();
}

bool mayBeSignalHeader(const Table::Row& row, const Table::Row& below) {
    if (findTimeColumn(row))
        return below.empty() || below.size() == row.size() || std::ranges::any_of(below, isNumeric);
    if (below.empty() || below.size() > row.size())
        return false;
    for (std::size_t column = 0; column < below.size(); ++column)
        if (!isNumeric(below[column]) && !headsRemarks(row[column]))
            return isUnitsRow(below);
    return true;
}

/// Without a time column, a first row with a bad cell looks like a header below a title.
void refuseSamplesAsHeader(const Table& table) {
    const Table::Row& header = table.header();
    const auto text = std::ranges::find_if_not(header, isNumeric);
    if (text != header.end() && !table.rowsAboveHeader().empty() &&
        table.rowsAboveHeader().back().size() == header.size() &&
        std::ranges::any_of(
            header, [](const std::string& cell) { return !cell.empty() && isNumeric(cell); }))
        throw table.error(fmt::format("'{}' is not a usable number; if this row is the header, "
                                      "remove the row above it",
                                      *text));
}

/// Columns may be named by counting them, from 0 or 1; other numbers are samples.
bool holdsSamples(const Table::Row& row) {
    bool counts = row.size() > 1;
    for (std::size_t column = 0; column < row.size(); ++column)
        counts = counts && row[column] == std::to_string(column + (row[0] == "0" ? 0 : 1));
    return !counts && std::ranges::all_of(row, isNumeric) && !row[0].empty();
}

void nameBareColumns(Table& table) {
    const auto isRemark = [](const Table::Row& row) {
        return row[0].starts_with('#') || row[0].starts_with('%');
    };
    if (!std::ranges::all_of(table.rowsAboveHeader(), isRemark))
        throw table.error("the samples start here, but no row above has a name for each of their "
                          "columns; if they have decimal commas, save them with semicolons");
    Table::Row names;
    for (Index column = 0; column < std::ssize(table.header()); ++column)
        names.push_back(numberedChannelName(column));
    table.supplyHeader(names);
}

/// A heading such as "CS 1-2 (mV) [synthetic]" gives the unit and the origin too.
void addHeadedChannel(Recording& recording, std::string heading, const Table& table,
                      std::size_t column) {
    recording.origin = std::max(recording.origin, takeOriginTag(heading));
    std::string_view name = withoutApostrophes(unguarded(heading));
    const std::string_view stated = table.unitOf(column);
    std::string unit =
        signalUnitIn(stated).value_or(std::string(stated.empty() ? unknownUnit : stated));
    for (const auto& [opening, closing] :
         {std::pair{"(", ")"}, {"[", "]"}, {"（", "）"}, {"［", "］"}}) {
        const std::size_t bracket = name.rfind(opening);
        if (bracket == std::string_view::npos || bracket == 0 || !name.ends_with(closing))
            continue;
        if (const auto headed = signalUnitIn(name.substr(bracket))) {
            if (millivoltsInUnit(*headed))
                columnUnit(table, column, millivoltsInUnit(*headed), millivoltsInUnit);
            unit = *headed;
            name = trimmed(name.substr(0, bracket));
            break;
        }
    }
    recording.channels.push_back({std::string(name), unit});
}

/// Adds a channel for each column that holds one, and returns those columns.
std::vector<std::size_t> addChannelsOf(const Table& table, const std::optional<TimeColumn>& time,
                                       Recording& recording) {
    const Table::Row& header = table.header();
    const Table::Row& below = table.rowBelowHeader();
    std::vector<std::size_t> columns;
    std::set<std::string> names;
    for (std::size_t column = 0; column < header.size(); ++column) {
        const std::string& heading = header[column];
        // An unnamed first column is the row number that pandas and R write.
        const bool padding = heading.empty() && (column == 0 || (time && column < time->column) ||
                                                 column >= below.size() || below[column].empty());
        if (padding || (time && column == time->column) || headsRemarks(heading))
            continue;
        columns.push_back(column);
        addHeadedChannel(recording,
                         heading.substr(column == 0 && heading.starts_with("# ") ? 2 : 0), table,
                         column);
        if (const std::string& name = recording.channels.back().name;
            name.empty() || !names.insert(name).second)
            throw table.error(
                fmt::format("column {} needs a name of its own, not '{}'", column + 1, name));
    }
    return columns;
}

/// Reads the next row's time and channels into `values`, by column; false at the end.
bool readSignalRow(Table& table, const std::optional<TimeColumn>& time,
                   const std::vector<std::size_t>& columns, std::vector<double>& values) {
    if (table.nextPlainRow(values))
        return true;
    if (!table.next())
        return false;
    if (time) {
        const auto clockS = clockSeconds(table.text(time->column));
        values[time->column] =
            clockS ? *clockS / time->unitS.value_or(1) : table.number(time->column);
    }
    for (const std::size_t column : columns)
        values[column] = table.numberOrNan(column);
    return true;
}

/// Checks the times against a given rate. A column that is only called "time" is in seconds, unless
/// that makes the signal too slow to be one: then the rate shows its unit.
void reconcileRate(Timeline& timeline, const TimeColumn& time, std::optional<double> rateHz) {
    const auto agrees = [&](double found) { return std::abs(found / *rateHz - 1) <= 0.01; };
    if (!time.unitS && !rateHz && timeline.rateHz <= 4)
        throw Error("the time column does not name its unit, and steps by {:.6g}; name it 'time_s' "
                    "or 'time_ms', or give --rate",
                    1 / timeline.rateHz);
    if (!rateHz || agrees(timeline.rateHz))
        return;
    if (time.unitS || (timeline.rateHz != 1 && !agrees(1000 * timeline.rateHz)))
        throw Error("the time column gives {:.6g} Hz, but --rate says {} Hz; correct one of them",
                    timeline.rateHz, *rateHz);
    timeline = {*rateHz, timeline.startS * timeline.rateHz / *rateHz};
}

/// Removes a first column that only numbers the rows.
void dropRowNumbers(Recording& recording) {
    const Channel& first = recording.channels.front();
    const Index steps = first.samples.size() - 1;
    if (recording.channels.size() > 1 &&
        findColumn({first.name}, {"sample", "samples", "samplenumber", "index", "frame", "row"}) &&
        ((first.samples.tail(steps) - first.samples.head(steps)).array() == 1).all())
        recording.channels.erase(recording.channels.begin());
}

/// For a table that has a channel, or a beat, in each row.
void swapRowsAndColumns(Recording& recording) {
    const std::vector<Channel> columns = std::exchange(recording.channels, {});
    const Index rows = columns.front().samples.size();
    checkRecordingSize(static_cast<double>(rows), static_cast<double>(columns.size()),
                       limits::samples);
    for (Index row = 0; row < rows; ++row)
        recording.channels.push_back({numberedChannelName(row), unknownUnit, SignalType::Potential,
                                      Signal::NullaryExpr(std::ssize(columns), [&](Index column) {
                                          return columns[column].samples[row];
                                      })});
}

void readSignalRows(Table& table, const std::optional<TimeColumn>& time,
                    const std::vector<std::size_t>& columns, SampledRows& rows,
                    std::vector<std::string>& warnings) {
    std::vector<double> values(table.header().size());
    std::size_t firstLine = 0;
    std::size_t lastLine = 0;
    while (readSignalRow(table, time, columns, values)) {
        const auto timeS =
            time ? std::optional(values[time->column] * time->unitS.value_or(1)) : std::nullopt;
        std::ranges::transform(columns, rows.add(table, timeS).begin(), [&](std::size_t column) {
            return static_cast<float>(values[column]);
        });
        lastLine = table.line();
        firstLine = firstLine == 0 ? lastLine : firstLine;
    }
    // An empty line after every row comes from doubled line ends.
    if (const Index skipped = static_cast<Index>(lastLine - firstLine + 1) - rows.count();
        !time && skipped > 0 && skipped != rows.count() - 1)
        warnings.push_back(fmt::format(
            "{} empty rows among the samples were skipped. If they stand for moments at which "
            "nothing was measured, write NaN in them or add a column 'time_s'.",
            skipped));
}

} // namespace

Study readSignalTable(const Path& path, const ReadOptions& options) {
    Table table(path, isHeaderWithTimes, "'time_s' and the channels' names, above rows of numbers",
                mayBeSignalHeader);
    Study study;
    Recording& recording = study.recordings.emplace_back(Recording{
        .name = defaultRecordingName, .timeline = {options.rateHz.value_or(unknownRate)}});
    for (const Table::Row& title : table.rowsAboveHeader())
        recording.origin =
            originNotedIn(fmt::to_string(fmt::join(title, " "))).value_or(recording.origin);
    const bool bare = holdsSamples(table.header());
    if (bare)
        nameBareColumns(table);
    if (bare && !options.channelsIn)
        study.warnings.emplace_back(
            "The table has no header, so every column was taken as a channel. If one holds times, "
            "add a first row that names it 'time_s'. If the rows are the channels, give "
            "--channels-in rows.");
    if (!bare && options.channelsIn == ChannelsIn::Rows)
        throw table.error("this row names a channel in each column; --channels-in rows is for a "
                          "table of numbers alone");
    const auto time = timeColumnOf(table);
    if (!time && !bare)
        refuseSamplesAsHeader(table);
    const std::vector<std::size_t> columns = addChannelsOf(table, time, recording);
    SampledRows rows(path, std::ssize(columns));
    readSignalRows(table, time, columns, rows, study.warnings);
    rows.fill(recording);
    takeUnitsBeside(path, recording, study.warnings);
    dropRowNumbers(recording);
    if (options.channelsIn == ChannelsIn::Rows)
        swapRowsAndColumns(recording);
    if (time)
        withFileContext(path, [&] { reconcileRate(recording.timeline, *time, options.rateHz); });
    table.addWarningsTo(study.warnings);
    return study;
}

void writeSignalTable(const Path& path, const Recording& recording) {
    writePieces(path, [&](const ByteSink& write) {
        write("time_s");
        for (const Channel& channel : recording.channels)
            write("," + csvCell(taggedWithOrigin(channel.name, recording.origin)));
        write("\n");
        fmt::memory_buffer row;
        for (Index sample = 0; sample < recording.sampleCount(); ++sample) {
            row.clear();
            fmt::format_to(fmt::appender(row), FMT_COMPILE("{}"),
                           std::round(recording.timeline.timeS(sample) * 1e9) / 1e9);
            for (const Channel& channel : recording.channels) {
                row.push_back(',');
                if (const float value = channel.samples[sample]; std::isfinite(value))
                    fmt::format_to(fmt::appender(row), FMT_COMPILE("{}"), value);
            }
            row.push_back('\n');
            write({row.data(), row.size()});
        }
    });
}

void writeEventTable(const Path& path, const Recording& recording) {
    std::string text = "time_s,duration_s," + taggedWithOrigin("text", recording.origin) + "\n";
    for (const Event& event : recording.events)
        text += fmt::format("{:.7f},{},{}\n", event.timeS, event.durationS, csvCell(event.text));
    writeText(path, text);
}

} // namespace atrialab
