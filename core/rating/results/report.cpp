#include "rating/results/report.h"

#include "base/version.h"
#include "io/text/spreadsheet_text.h"
#include "rating/files/formats.h"
#include "rating/files/json.h"

namespace atrialab::rating {
namespace {

std::vector<std::string> cautionsAbout(const Analysis& analysis) {
    std::vector<std::string> cautions;
    const auto madeUp = std::ranges::count_if(analysis.ballots, [](const Ballot& ballot) {
        return ballot.rater.medium == Medium::MadeUp;
    });
    if (madeUp > 0)
        cautions.push_back(fmt::format(
            "MADE-UP ANSWERS ({} of {} raters): nobody gave them, so this is not a result.", madeUp,
            analysis.ballots.size()));
    int notMeasuredCount = 0;
    for (const KeyItem& item : analysis.panel.key.items)
        for (const Identity& tracing : item.tracings)
            if (!item.repeatOf && tracing.side == Side::Real && tracing.origin != Origin::Measured)
                ++notMeasuredCount;
    if (notMeasuredCount > 0)
        cautions.push_back(fmt::format(
            "{} of the tracings on the side \"{}\" are themselves synthetic or imputed.",
            notMeasuredCount, sideName(analysis.questionnaire().kind, Side::Real)));
    return cautions;
}

std::string headlineOf(const Analysis& analysis) {
    if (analysis.ballots.empty())
        return "No answers yet.";
    if (analysis.tallies.empty())
        return fmt::format("Raters: {}.", analysis.ballots.size());
    const bool byMajority = !analysis.majority.empty();
    const Tally& tally = byMajority ? analysis.tallies.back() : analysis.tallies.front();
    const std::string subject = fmt::format(
        "{}, by {}", fooledTitle(analysis.questionnaire()),
        byMajority ? fmt::format("the majority of {} raters", analysis.personCount) : tally.name);
    if (tally.exposed == 0)
        return subject + ": no verdict counts.";
    const Estimate share = tally.fooledShare();
    return fmt::format("{}: {} of {}, or {:.0f}% (95% CI {:.0f}% to {:.0f}%).", subject,
                       tally.fooled, tally.exposed, 100 * share.value, 100 * share.low,
                       100 * share.high);
}

std::string methodOf(const Analysis& analysis) {
    const Key& key = analysis.panel.key;
    const auto name = [&](Side side) { return sideName(key.questionnaire.kind, side); };
    BySide<int> counts;
    int repeats = 0;
    for (const KeyItem& item : key.items) {
        repeats += item.repeatOf ? 1 : 0;
        for (const Identity& tracing : item.tracings)
            counts[tracing.side] += item.repeatOf ? 0 : 1;
    }
    std::string words = fmt::format("Pack {}: {} {} and {} {} tracings{}", key.packId, counts.real,
                                    name(Side::Real), counts.synthetic, name(Side::Synthetic),
                                    key.questionnaire.paired ? ", in pairs" : "");
    if (const auto pick = key.provenance.find("pick"); pick != key.provenance.end())
        words += pick->second == "random" ? ", picked at random"
                                          : ", picked for diversity and so not a random sample";
    if (const auto unfit = key.provenance.find("unfit"); unfit != key.provenance.end())
        words +=
            fmt::format("; matched on rate, rhythm and noise after {} ones were left out as unfit",
                        unfit->second);
    if (const auto swaps = key.provenance.find("swaps"); swaps != key.provenance.end())
        words += "; swapped or excluded by the organiser: " + swaps->second;
    words += repeats > 0
                 ? fmt::format(". Shown twice: {}, of which the first answer counts.", repeats)
                 : ".";
    if (!key.questionnaire.hasVerdict())
        return words;
    const auto treatment = [&](bool leftOut, Side side) {
        return leftOut ? "is left out" : "counts as " + name(side);
    };
    const Rules& rules = analysis.rules;
    return fmt::format(
        "{} To \"{}\", the answer \"{}\" {}. The majority is that of the people who answered "
        "an item, without any model; a tie {}.",
        words, key.questionnaire.questions.front().text,
        key.questionnaire.questions.front().options.back(),
        treatment(rules.notSure == NotSureRule::LeftOut, Side::Real),
        treatment(rules.ties == TieRule::LeftOut,
                  rules.ties == TieRule::Real ? Side::Real : Side::Synthetic));
}

/// Raters' text must not steer the terminal.
std::string printable(std::string text) {
    std::ranges::replace_if(
        text, [](unsigned char letter) { return letter < ' ' || letter == 127; }, ' ');
    return text;
}

std::string tableAsText(const ResultTable& table) {
    constexpr std::size_t widest = 44; // A longer cell only shifts its own row.
    std::vector<std::string> lines(table.rows.size() + 1);
    for (std::size_t place = 0; place < table.columns.size(); ++place) {
        const Column& column = table.columns[place];
        std::vector<std::string> cells{column.title};
        for (const auto& row : table.rows)
            cells.push_back(printable(column.show(row[place])));
        const std::size_t width =
            std::min(widest, std::ranges::max(cells, {}, &std::string::size).size());
        for (std::size_t line = 0; line < lines.size(); ++line)
            lines[line] += column.style == Column::Style::Text
                               ? fmt::format("  {:<{}}", cells[line], width)
                               : fmt::format("  {:>{}}", cells[line], width);
    }
    return fmt::format("\n{}\n{}\n{}", table.title, fmt::join(lines, "\n"),
                       table.note.empty() ? "" : table.note + '\n');
}

std::string tableAsCsv(const ResultTable& table) {
    std::vector<std::string> cells;
    cells.reserve(table.columns.size());
    for (const Column& column : table.columns)
        cells.push_back(column.key);
    std::string text = fmt::format("{}\n", fmt::join(cells, ","));
    for (const auto& row : table.rows) {
        std::ranges::transform(row, cells.begin(), [](const Cell& cell) {
            if (const auto* words = std::get_if<std::string>(&cell))
                return csvCell(*words);
            const double value = std::get<double>(cell);
            return std::isnan(value) ? std::string() : fmt::format("{:.6g}", value);
        });
        text += fmt::format("{}\n", fmt::join(cells, ","));
    }
    return text;
}

} // namespace

Report::Report(Analysis done)
    : analysis(std::move(done)), tables(tablesOf(analysis)), cautions(cautionsAbout(analysis)),
      headline(headlineOf(analysis)), method(methodOf(analysis)) {}

void Report::addFoolingTracings(const Path& keyPath) {
    constexpr std::size_t most = 3;
    const Key& key = analysis.panel.key;
    const Path packPath = keyPath.parent_path() / key.packFile;
    std::vector<ItemTally> items = analysis.itemTallies();
    std::erase_if(items, [&](const ItemTally& tally) {
        return tally.wrong == 0 ||
               (!key.questionnaire.paired && analysis.sideOf(tally.item) == Side::Real);
    });
    if (items.empty() || recogniseFormat(packPath) != Format::Pack)
        return;
    const Pack pack = readPack(packPath);
    if (pack.id != key.packId)
        return;
    std::ranges::stable_sort(items, {}, [](const ItemTally& tally) { return -tally.wrong; });
    items.resize(std::min(most, items.size()));
    for (const ItemTally& tally : items)
        fooling.push_back(
            {fmt::format("Item {}. {}: {} of {} raters", tally.item + 1,
                         fooledTitle(key.questionnaire), tally.wrong, tally.counted),
             pack.items.at(tally.item).at(analysis.sideOf(tally.item) == Side::Real ? 1 : 0)});
}

std::string Report::asText() const {
    std::string text;
    for (const std::string& caution : cautions)
        text += caution + '\n';
    text += printable(headline) + '\n' + printable(method) + '\n';
    for (const ResultTable& table : tables)
        if (!table.isRawData)
            text += tableAsText(table);
    return text;
}

std::string Report::asJson() const {
    Json json{{"version", programVersion()},
              {"pack", analysis.panel.key.packId},
              {"cautions", cautions},
              {"warnings", analysis.panel.warnings},
              {"headline", headline},
              {"method", method},
              {"not_sure", nameOf(analysis.rules.notSure)},
              {"ties", nameOf(analysis.rules.ties)}};
    for (const ResultTable& table : tables)
        for (const auto& row : table.rows) {
            Json object;
            for (std::size_t place = 0; place < row.size(); ++place)
                std::visit([&](const auto& value) { object[table.columns[place].key] = value; },
                           row[place]);
            json[table.key].push_back(object);
        }
    return textOf(json);
}

void Report::writeCsv(const Path& path) const {
    const auto beside = [&](const std::string& key) {
        return Path(path).replace_extension(key + ".csv");
    };
    ResultTable notes{.columns = {{"note"}}, .rows = {{headline}, {method}}};
    for (const auto& lines : {cautions, analysis.panel.warnings})
        for (const std::string& line : lines)
            notes.rows.push_back({line});
    writeText(beside("notes"), tableAsCsv(notes));
    for (const ResultTable& table : tables)
        writeText(table.isRawData ? path : beside(table.key), tableAsCsv(table));
}

} // namespace atrialab::rating
