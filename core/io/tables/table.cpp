#include "io/tables/table.h"

#include "io/text/encoding.h"

#include <fast_float/fast_float.h>

#include <cmath>
#include <set>
#include <utility>

namespace atrialab {
namespace {

/// Vendors put hundreds of lines above the header, but not this many.
constexpr std::size_t mostRowsAboveHeader = 3000;
constexpr std::size_t mostCellsAboveHeader = 4'000'000;
constexpr double largestCellValue = 1e30;

bool meansMissing(std::string_view cell) {
    constexpr std::array words{"nan", "na", "null", "none"};
    return cell.empty() || (cell.size() <= 5 && std::ranges::count(words, keyOf(cell)) > 0);
}

std::optional<double> parseWithComma(std::string_view cell) {
    std::string pointed(cell);
    std::ranges::replace(pointed, ',', '.');
    return parseNumber(pointed);
}

/// "1,234" could, but not "0,123", "1234,567" or "1,23".
bool couldGroupThousands(std::string_view cell, char mark) {
    cell.remove_prefix(std::min(cell.find_first_not_of("+-"), cell.size()));
    const std::size_t place = cell.find(mark);
    return place >= 1 && place <= 3 && cell[0] != '0' && cell.size() == place + 4 &&
           cell.find_first_of("eE") == std::string_view::npos;
}

/// The quote that closes the cell whose text starts at `first`, or else the end of its line.
/// Only a quote that ends a cell closes one of several lines, or a stray one would swallow rows.
std::size_t endOfQuotedCell(std::string_view text, std::size_t first, char delimiter) {
    const std::string_view reach = text.substr(0, first + TextStream::lookAheadBytes);
    std::size_t quote = reach.find('"', first);
    while (quote != std::string_view::npos && reach.substr(quote).starts_with("\"\""))
        quote = reach.find('"', quote + 2);
    const std::size_t lineEnd = text.substr(0, quote).find('\n', first);
    if (lineEnd == std::string_view::npos || quote == std::string_view::npos)
        return std::min({quote, lineEnd, text.size()});
    const char after = quote + 1 < text.size() ? text[quote + 1] : '\n';
    return after == delimiter || after == '\n' ? quote : lineEnd;
}

} // namespace

Table::Table(const Path& path, const HeaderTest& isHeader, const std::string& expected,
             const HeaderTest& mayBeHeader)
    : path_(path), stream_(path) {
    const std::string start(stream_.ahead());
    if (trimmed(start).empty())
        throw Error("{}: the file is empty", path.string());
    if (start.find('\0') != std::string::npos)
        throw Error("{}: this is binary data, not a text table; save the table as CSV",
                    path.string());
    for (const HeaderTest& test : {isHeader, mayBeHeader}) {
        // The comma comes late, as a table with another delimiter may be full of decimal commas.
        for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
            delimiter_ = delimiter;
            if (test && start.find(delimiter) != std::string::npos && findHeader(test, 2))
                return;
        }
    }
    delimiter_ = ';';
    if (!mayBeHeader || !findHeader(mayBeHeader, 1))
        throw Error("{}: no row is a header with {}", path.string(), expected);
}

void Table::restart(std::size_t rowsToSkip) {
    stream_ = TextStream(path_);
    line_ = linesWithinRow_ = 0;
    for (; rowsToSkip > 0; --rowsToSkip)
        nextFilledRow();
}

bool Table::findHeader(const HeaderTest& isHeader, std::size_t fewestColumns) {
    restart(0);
    above_.clear();
    const auto nextRow = [&] {
        if (!nextFilledRow())
            return Row();
        // NumPy writes "# " before a header.
        const bool marked = delimiter_ == ' ' && cells_[0] == "#" && filledCells_ > 1;
        return Row(cells_.begin() + (marked ? 1 : 0),
                   cells_.begin() + static_cast<std::ptrdiff_t>(filledCells_));
    };
    std::size_t cellsAbove = 0;
    for (header_ = nextRow(); !header_.empty() && above_.size() < mostRowsAboveHeader &&
                              cellsAbove < mostCellsAboveHeader;
         header_ = std::move(below_)) {
        below_ = nextRow();
        if (header_.size() >= fewestColumns && isHeader(header_, below_)) {
            for (std::string& heading : header_)
                std::ranges::replace(heading, '\n', ' ');
            restart(above_.size() + 1);
            return true;
        }
        cellsAbove += header_.size();
        above_.push_back(std::move(header_));
    }
    return false;
}

void Table::supplyHeader(Row names) {
    header_ = std::move(names);
    restart(above_.size());
}

bool Table::nextFilledRow() {
    while (!stream_.ahead().empty()) {
        splitRow();
        if (filledCells_ > 0)
            return true;
    }
    return false;
}

bool Table::isTotalOrComment() const {
    return namesSummary(firstCell()) || firstCell().starts_with("# ");
}

bool Table::next() {
    while (nextFilledRow())
        if (!isTotalOrComment())
            return true;
    if (!decimal_.certain && decimal_.sawWholeNumber && !decimal_.doubt.empty())
        throw Error("{}", decimal_.doubt);
    return false;
}

void Table::splitRow() {
    const std::string_view text = stream_.ahead();
    const auto endsCell = [&](char letter) { return letter == delimiter_ || letter == '\n'; };
    cells_.clear();
    unquoted_.clear();
    filledCells_ = 0;
    line_ += 1 + std::exchange(linesWithinRow_, 0);
    std::size_t position = 0;
    for (bool more = true; more; ++position) {
        while (position < text.size() && text[position] == ' ')
            ++position;
        std::string_view cell =
            position < text.size() && text[position] == '"' ? quotedCell(text, position) : "";
        const std::size_t first = position;
        while (position < text.size() && !endsCell(text[position]))
            ++position;
        if (const std::string_view rest = trimmed(text.substr(first, position - first));
            !rest.empty())
            cell =
                cell.empty() ? rest : unquoted_.emplace_back(std::string(cell) + std::string(rest));
        cells_.push_back(trimmed(cell));
        if (!cells_.back().empty())
            filledCells_ = cells_.size();
        more = position < text.size() && text[position] == delimiter_;
    }
    rowEnded_ = position <= text.size();
    stream_.skip(position);
}

std::string_view Table::quotedCell(std::string_view text, std::size_t& position) {
    std::string& cell = unquoted_.emplace_back();
    const std::size_t end = endOfQuotedCell(text, ++position, delimiter_);
    for (; position < end; position += text[position] == '"' ? 2 : 1)
        cell += text[position];
    position = end + (end < text.size() && text[end] == '"' ? 1 : 0);
    linesWithinRow_ += std::ranges::count(cell, '\n');
    return cell;
}

bool Table::nextPlainRow(std::span<double> values) {
    if (decimal_.mark == delimiter_ || (decimal_.mark != 0 && !decimal_.certain))
        return false;
    // Until a number has shown the decimal mark, only whole numbers are plain.
    const fast_float::parse_options options(
        decimal_.mark != 0 ? fast_float::general : fast_float::fixed, decimal_.mark);
    const std::string_view text = stream_.ahead();
    const std::size_t length = text.find('\n');
    if (length == std::string_view::npos)
        return false;
    const char* next = text.data();
    const char* end = next + length;
    bool filled = false;
    for (double& value : values) {
        if (next > end)
            return false;
        while (*next == ' ')
            ++next;
        if (*next == delimiter_ || (next == end && delimiter_ != ' ')) {
            value = std::numeric_limits<double>::quiet_NaN();
        } else {
            const auto [after, failure] =
                fast_float::from_chars_advanced(next, end, value, options);
            if (failure != std::errc() || std::abs(value) > largestCellValue ||
                (*after != delimiter_ && after != end))
                return false;
            next = after;
            filled = true;
        }
        ++next;
    }
    while (next < end && *next == delimiter_)
        ++next;
    if (next < end || !filled)
        return false;
    decimal_.sawWholeNumber = decimal_.sawWholeNumber || decimal_.mark == 0;
    line_ += 1 + std::exchange(linesWithinRow_, 0);
    stream_.skip(length + 1);
    return true;
}

std::string_view Table::text(std::size_t column) const {
    if (cells_.size() < header_.size() || filledCells_ > header_.size())
        throw error(fmt::format("the row has {} cells and the header {}{}", cells_.size(),
                                header_.size(), rowEnded_ ? "" : "; the file seems cut off"));
    return cells_[column];
}

double Table::numberOrNan(std::size_t column) {
    const std::string_view cell = text(column);
    const std::optional<double> value = holds(cell, ",") ? parseWithComma(cell) : parseNumber(cell);
    if (!value && meansMissing(cell))
        return std::nan("");
    if (!value || std::abs(*value) > largestCellValue)
        throw error(
            fmt::format("'{}' in the column '{}' is not a usable number{}",
                        withoutStrayBytes(cell.substr(0, 40)), header_[column],
                        !value && cell.size() > 4 &&
                                cell.find_first_not_of("+-0123456789.,' ") == std::string_view::npos
                            ? "; save it without thousands separators"
                            : ""));
    noteDecimalMark(cell, *value);
    return *value;
}

void Table::noteDecimalMark(std::string_view cell, double value) {
    const char mark = holds(cell, ",") ? ',' : (holds(cell, ".") ? '.' : '\0');
    if (mark == 0) {
        decimal_.sawWholeNumber = decimal_.sawWholeNumber || std::abs(value) < 1000;
        return;
    }
    if (decimal_.mark != 0 && decimal_.mark != mark)
        throw error(fmt::format("'{}' has '{}' where earlier numbers have '{}'; use one decimal "
                                "mark and no thousands separator",
                                cell, mark, decimal_.mark));
    decimal_.mark = mark;
    const char usualMark = delimiter_ == ';' ? ',' : '.';
    decimal_.certain = decimal_.certain || mark == usualMark || !couldGroupThousands(cell, mark);
    if (!decimal_.certain && decimal_.doubt.empty())
        decimal_.doubt = error(fmt::format("in '{}', '{}' may be the decimal mark or may group "
                                           "thousands, and no other number shows which; save the "
                                           "table with commas between cells and decimal points",
                                           cell, mark))
                             .what();
}

double Table::number(std::size_t column) {
    const double value = numberOrNan(column);
    if (std::isnan(value))
        throw error(fmt::format("the column '{}' needs a number here", header_[column]));
    return value;
}

void Table::addWarningsTo(std::vector<std::string>& warnings) const {
    const std::string& encoding = stream_.encoding();
    if (!encoding.empty() && !encoding.starts_with("UTF-") && encoding != westernCodePage)
        warnings.push_back(fmt::format("A table does not name its encoding, and was read as {}. If "
                                       "its names look wrong, save it as UTF-8.",
                                       encoding));
}

Error Table::error(const std::string& cause) const {
    return Error("{}: line {}: {}", path_.string(), line_, cause);
}

bool isNumeric(std::string_view cell) {
    return parseWithComma(cell) || meansMissing(cell);
}

bool namesSummary(std::string_view cell) {
    static const std::set<std::string> words{
        "total",  "totals", "grandtotal", "subtotal",   "sum",   "mean",    "average",
        "summe",  "gesamt", "ergebnis",   "mittelwert", "somme", "moyenne", "totale",
        "totaal", "suma",   "Итого",      "合计",       "总计",  "合計",    "합계"};
    return !cell.empty() && cell.size() < 20 && (cell[0] < '0' || cell[0] > '9') &&
           words.contains(keyOf(cell));
}

} // namespace atrialab
