#include "denoise/findings.h"

#include "io/tables/table.h"
#include "io/text/spreadsheet_text.h"

namespace atrialab {
namespace {

std::string cellOrBlank(double value, int digits) {
    return std::isfinite(value) ? fmt::format("{:.{}g}", value, digits) : "";
}

/// Calls `read` on each row, with the channel that the row's first cell numbers.
void readChannelRows(const Path& path, const Recording& recording,
                     const std::function<void(Table& row, Index channel)>& read) {
    Table table(
        path, [](const Table::Row& row, const Table::Row& /*below*/) { return row[0] == "number"; },
        "'number' first");
    while (table.next()) {
        const double number = table.number(0);
        if (!(number >= 1 && number <= static_cast<double>(recording.channels.size())))
            throw table.error("the recording has no channel of this number");
        read(table, std::lround(number) - 1);
    }
}

} // namespace

Path beatTableBeside(const Path& output) {
    return Path(output).replace_extension("beats.csv");
}

Path markTableBeside(const Path& output) {
    return Path(output).replace_extension("marks.csv");
}

void writeFindings(const Path& output, const Recording& recording, const Findings& findings,
                   const std::string& madeBy) {
    const auto cellsOf = [&](Index channel) {
        return fmt::format("{},{}", channel + 1, csvCell(recording.channels[channel].name));
    };
    std::string text = "number,channel,time_s,apd30_ms,apd50_ms,apd90_ms,amplitude,upstroke_per_s,"
                       "unit,filled_ms,like_map,inverted,origin,made_by\n";
    for (const MapBeat& beat : findings.beats) {
        const BeatMeasures& measures = beat.measures;
        text += fmt::format(
            "{},{:.4f},{},{},{},{},{},{},{:.0f},{:d},{:d},{},{}\n", cellsOf(beat.channel),
            beat.timeS, cellOrBlank(measures.apd30Ms, 4), cellOrBlank(measures.apd50Ms, 4),
            cellOrBlank(measures.apd90Ms, 4), cellOrBlank(measures.amplitude, 5),
            cellOrBlank(measures.upstrokePerS, 5), csvCell(recording.channels[beat.channel].unit),
            beat.filledMs, beat.likeMap, beat.inverted, nameOf(recording.origin), csvCell(madeBy));
    }
    writeText(beatTableBeside(output), text);

    text = "number,channel,first_s,last_s,mark\n";
    for (const Mark& mark : findings.marks)
        text += fmt::format("{},{:.7f},{:.7f},{}\n", cellsOf(mark.channel),
                            recording.timeline.timeS(mark.samples.first),
                            recording.timeline.timeS(mark.samples.end - 1), nameOf(mark.kind));
    writeText(markTableBeside(output), text);
}

Findings readFindings(const Path& output, const Recording& recording) {
    Findings findings;
    readChannelRows(beatTableBeside(output), recording, [&](Table& row, Index channel) {
        const BeatMeasures measures{.amplitude = row.numberOrNan(6),
                                    .upstrokePerS = row.numberOrNan(7),
                                    .apd30Ms = row.numberOrNan(3),
                                    .apd50Ms = row.numberOrNan(4),
                                    .apd90Ms = row.numberOrNan(5)};
        findings.beats.push_back({channel, row.number(2), measures, row.number(9),
                                  row.number(10) != 0, row.number(11) != 0});
    });
    readChannelRows(markTableBeside(output), recording, [&](Table& row, Index channel) {
        const Timeline& timeline = recording.timeline;
        findings.marks.push_back(
            {channel,
             {timeline.nearestSample(row.number(2)), timeline.nearestSample(row.number(3)) + 1},
             enumNamed<Mark::Kind>(std::string(row.text(4)))});
    });
    return findings;
}

} // namespace atrialab
