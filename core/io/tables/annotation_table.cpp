#include "io/tables/annotation_table.h"

#include "io/tables/headings.h"
#include "io/text/spreadsheet_text.h"
#include "study/review.h"

#include <utility>

namespace atrialab {
namespace {

/// Finds the table's columns by their headings.
class AnnotationColumns {
public:
    explicit AnnotationColumns(const Table::Row& header) : time_(findTimeColumn(header)) {
        const std::map<std::string, std::string> otherWords{
            {"xmm", "x"},      {"ymm", "y"},        {"zmm", "z"},
            {"notes", "note"}, {"comment", "note"}, {"annotator", "author"}};
        for (std::size_t column = 0; column < header.size(); ++column) {
            const std::string key = keyOf(header[column]);
            const auto other = otherWords.find(key);
            columns_.emplace(other != otherWords.end() ? other->second : key, column);
        }
    }

    bool areComplete() const {
        return time_ &&
               std::ranges::all_of(std::array{"track", "x", "y", "z", "charge"},
                                   [&](const char* key) { return columns_.contains(key); });
    }
    double timeS(Table& table) const {
        return table.number(time_->column) *
               columnUnit(table, time_->column, time_->unitS, secondsInUnit).value_or(1);
    }
    double millimetres(Table& table, const char* axis) const {
        const std::size_t column = columns_.at(axis);
        const auto headed = millimetresInUnit(keyOf(table.header()[column]).substr(1));
        return table.number(column) *
               columnUnit(table, column, headed, millimetresInUnit).value_or(1);
    }
    double number(Table& table, const char* key) const { return table.number(columns_.at(key)); }

    /// Empty if there is no such column.
    std::string text(const Table& table, const char* key) const {
        return std::string(columns_.contains(key) ? unguarded(table.text(columns_.at(key))) : "");
    }

private:
    std::optional<TimeColumn> time_;
    std::map<std::string, std::size_t> columns_;
};

/// A spreadsheet or pandas may write the number 7 as 7.0.
std::string trackNameIn(const std::string& cell) {
    const std::size_t mark = cell.find_first_not_of("0123456789");
    const bool whole = mark > 0 && mark == cell.find_first_of(".,") &&
                       cell.find_first_not_of('0', mark + 1) == std::string::npos;
    return whole ? cell.substr(0, mark) : cell;
}

/// The current row, as a track of one key frame.
Annotation annotationRow(Table& table, const AnnotationColumns& columns, const SurfaceMap& map,
                         const std::string& defaultAuthor) {
    constexpr double slackS = 0.5; // A map may be a little shorter than its recording.
    const double timeS = columns.timeS(table);
    const double endS = map.timeline.timeS(map.frameCount() - 1);
    if (timeS < map.timeline.startS - slackS || timeS > endS + slackS)
        throw table.error(fmt::format("{} s is outside the map '{}', which runs from {:.2f} to "
                                      "{:.2f} s; give times in seconds",
                                      timeS, map.name, map.timeline.startS, endS));
    const double charge = columns.number(table, "charge");
    if (std::abs(charge) != 1)
        throw table.error(fmt::format("the charge is {}; it must be 1 or -1", charge));
    Annotation row{.author = columns.text(table, "author"),
                   .name = trackNameIn(columns.text(table, "track")),
                   .charge = static_cast<int>(charge),
                   .keys = {{timeS,
                             {columns.millimetres(table, "x"), columns.millimetres(table, "y"),
                              columns.millimetres(table, "z")},
                             columns.text(table, "note")}},
                   .imported = true};
    if (row.name.empty())
        throw table.error("the track has no number");
    if (row.author.empty())
        row.author = defaultAuthor;
    try {
        checkAuthor(row.author);
    } catch (const Error& refusal) {
        throw table.error(
            fmt::format("{}; fill the column 'author', or give --author", refusal.what()));
    }
    return row;
}

void addAnnotationRow(Annotation& track, const Annotation& row, const Table& table) {
    if (track.charge != row.charge)
        throw table.error(fmt::format("track {} of {} changes its charge; give each part a number "
                                      "of its own",
                                      track.name, track.author));
    const auto place = std::ranges::lower_bound(track.keys, row.startS(), {}, &KeyFrame::timeS);
    if (place == track.keys.end() || place->timeS != row.startS())
        track.keys.insert(place, row.keys.front());
    else if (*place != row.keys.front())
        throw table.error(fmt::format("track {} of {} has two different rows for {} s", track.name,
                                      track.author, row.startS()));
}

/// A note that every row repeats is the whole track's.
void liftSharedNote(Annotation& track) {
    if (std::ranges::count(track.keys, track.keys.front().note, &KeyFrame::note) ==
        std::ssize(track.keys))
        for (KeyFrame& key : track.keys)
            track.note = std::exchange(key.note, {});
}

} // namespace

std::vector<Annotation> readAnnotationTable(const Path& path, const SurfaceMap& map,
                                            const std::string& defaultAuthor,
                                            std::vector<std::string>* warnings) {
    Table table(
        path,
        [](const auto& row, const auto& /*below*/) { return AnnotationColumns(row).areComplete(); },
        "the columns time_s, track, x, y, z and charge");
    const AnnotationColumns columns(table.header());
    std::vector<Annotation> tracks;
    std::map<TrackId, std::size_t> places;
    while (table.next()) {
        Annotation row = annotationRow(table, columns, map, defaultAuthor);
        if (const auto [place, isNew] = places.try_emplace(row.id(), tracks.size()); isNew)
            tracks.push_back(std::move(row));
        else
            addAnnotationRow(tracks[place->second], row, table);
    }
    std::ranges::for_each(tracks, liftSharedNote);
    if (warnings != nullptr)
        table.addWarningsTo(*warnings);
    return tracks;
}

void writeAnnotationTable(const Path& path, const std::vector<Annotation>& tracks) {
    std::string text = "time_s,track,x,y,z,charge,author,note\n";
    for (const Annotation& track : tracks) {
        const std::string name = parseNumber(track.name) ? track.name : csvCell(track.name);
        for (const auto& [timeS, at, note] : track.keys)
            text += fmt::format(
                "{},{},{},{},{},{},{},{}\n", timeS, name, at.x(), at.y(), at.z(), track.charge,
                csvCell(track.author),
                csvCell(track.note + (track.note.empty() || note.empty() ? "" : "; ") + note));
    }
    writeText(path, text);
}

} // namespace atrialab
