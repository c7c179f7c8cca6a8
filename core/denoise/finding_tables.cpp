#include "denoise/finding_tables.h"

#include "io/tables/table.h"
#include "io/text.h"
#include "io/text/spreadsheet_text.h"

namespace atrialab {
namespace {

std::string headingsAfterTheFirstRelease(const std::vector<MapBeat>& beats) {
    std::string text =
        ",cycle_ms,diastolic_ms,triangulation_ms,eads,dads,afterdepolarisations,edit";
    for (const int percent : apdLevelsOf(beats)) {
        if (!usualApdLevels().contains(percent))
            text += fmt::format(",apd{}_ms", percent);
        text += fmt::format(",apd{0}_low_ms,apd{0}_high_ms,apd{0}_flag", percent);
    }
    return text;
}

std::string cellsAfterTheFirstRelease(const std::vector<MapBeat>& beats, std::size_t index,
                                      const std::vector<int>& levels) {
    const MapBeat& beat = beats[index];
    std::string rises;
    for (const Afterdepolarisation& rise : beat.measures.afterdepolarisations)
        rises += fmt::format("{} {:.0f} {:.2f} ", rise.delayed ? "DAD" : "EAD",
                             rise.peakMs - beat.measures.upstrokeMs, rise.height);
    std::string text = fmt::format(
        ",{},{},{},{},{},{},{}", cellOrBlank(beat.cycleMs, 5),
        cellOrBlank(diastolicIntervalMs(beats, index), 5),
        cellOrBlank(beat.measures.triangulationMs()), beat.countOfAfterdepolarisations(false),
        beat.countOfAfterdepolarisations(true), trimmed(rises), nameOf(beat.edit));
    for (const int percent : levels) {
        const Duration& duration = beat.measures.durations.at(percent);
        if (!usualApdLevels().contains(percent))
            text += "," + cellOrBlank(duration.ms);
        text += fmt::format(
            ",{},{},{}", cellOrBlank(std::max(duration.ms - duration.marginMs, 0.0)),
            cellOrBlank(duration.ms + duration.marginMs, 5), nameOf(beat.flagOf(percent)));
    }
    return text;
}

MapBeat beatInRow(Table& row, Index channel) {
    const Table::Row& header = row.header();
    const auto columnOf = [&](const std::string& name) -> std::size_t {
        return std::ranges::find(header, name) - header.begin();
    };
    BeatMeasures measures{.amplitude = row.numberOrNan(6), .upstrokePerS = row.numberOrNan(7)};
    for (std::size_t column = 0; column < header.size(); ++column) {
        if (header[column].ends_with("_high_ms")) {
            const int percent = std::stoi(header[column].substr(3));
            const double ms = row.numberOrNan(columnOf(fmt::format("apd{}_ms", percent)));
            // Rounding must not carry a margin across the limit.
            const double marginMs = row.numberOrNan(column) - ms;
            const std::string_view flag = row.text(column + 1);
            measures.durations[percent] = {
                .ms = ms,
                .marginMs = flag == nameOf(ApdFlag::Uncertain)
                                ? std::max(marginMs, widestTrustedMarginMs + 0.01)
                            : flag.empty() ? std::min(marginMs, widestTrustedMarginMs)
                                           : marginMs};
        }
    }
    const std::vector<std::string_view> words = wordsOf(row.text(columnOf("afterdepolarisations")));
    for (std::size_t word = 0; word + 2 < words.size(); word += 3)
        measures.afterdepolarisations.push_back({parseNumber(words[word + 1]).value_or(0),
                                                 parseNumber(words[word + 2]).value_or(0),
                                                 words[word] == "DAD"});
    return {channel,
            row.number(2),
            measures,
            row.number(9),
            row.number(10) != 0,
            row.number(11) != 0,
            row.numberOrNan(columnOf("cycle_ms")),
            enumNamed<BeatEdit>(std::string(row.text(columnOf("edit"))))};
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

std::string cellOrBlank(double value, int digits) {
    return std::isfinite(value) ? fmt::format("{:.{}g}", value, digits) : "";
}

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
                       "unit,filled_ms,like_map,inverted,origin,made_by" +
                       headingsAfterTheFirstRelease(findings.beats) + "\n";
    const std::vector<int> levels = apdLevelsOf(findings.beats);
    for (std::size_t index = 0; index < findings.beats.size(); ++index) {
        const MapBeat& beat = findings.beats[index];
        const BeatMeasures& measures = beat.measures;
        text += fmt::format(
            "{},{:.4f},{},{},{},{},{},{},{:.0f},{:d},{:d},{},{}{}\n", cellsOf(beat.channel),
            beat.timeS, cellOrBlank(measures.apdMs(30), 4), cellOrBlank(measures.apdMs(50), 4),
            cellOrBlank(measures.apdMs(90), 4), cellOrBlank(measures.amplitude, 5),
            cellOrBlank(measures.upstrokePerS, 5), csvCell(recording.channels[beat.channel].unit),
            beat.filledMs, beat.likeMap, beat.inverted, nameOf(recording.origin), csvCell(madeBy),
            cellsAfterTheFirstRelease(findings.beats, index, levels));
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
        findings.beats.push_back(beatInRow(row, channel));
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
