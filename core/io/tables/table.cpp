#include "io/tables/table.h"

#include "io/tables/headings.h"
#include "io/tables/spelt_number.h"
#include "io/tables/workbook.h"
#include "io/temporary_folder.h"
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
    : path_(path), textPath_(path), stream_(path) {
    if (!(isWorkbook(path) ? findHeaderInWorkbook(isHeader, mayBeHeader)
                           : findHeaderInText(isHeader, mayBeHeader)))
        throw Error("{}: no row is a header with {}", path.string(), expected);
    learnSpelling();
}

bool Table::findHeaderInText(const HeaderTest& isHeader, const HeaderTest& mayBeHeader) {
    const std::string start(stream_.ahead());
    if (trimmed(start).empty())
        throw Error("{}: the file is empty", path_.string());
    if (start.find('\0') != std::string::npos)
        throw Error("{}: this is binary data, not a text table; save the table as CSV or .xlsx",
                    path_.string());
    for (const HeaderTest& test : {isHeader, mayBeHeader}) {
        // The comma comes late, as a table with another delimiter may be full of decimal commas.
        for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
            delimiter_ = delimiter;
            if (test && start.find(delimiter) != std::string::npos && findHeader(test, 2))
                return true;
        }
    }
    delimiter_ = ';';
    return mayBeHeader && findHeader(mayBeHeader, 1);
}

bool Table::findHeaderInWorkbook(const HeaderTest& isHeader, const HeaderTest& mayBeHeader) {
    const std::vector<Worksheet> sheets = readWorksheets(path_);
    if (sheets.empty())
        throw Error("{}: the workbook is empty", path_.string());
    sheets_ = std::make_shared<TemporaryFolder>();
    textPath_ = sheets_->path() / "sheet.csv";
    for (const auto& [test, fewestColumns] :
         {std::pair{isHeader, 2U}, {mayBeHeader, 2U}, {mayBeHeader, 1U}}) {
        for (std::size_t index = 0; test && index < sheets.size(); ++index) {
            writeText(textPath_, "\xef\xbb\xbf" + sheets[index].csv);
            if (!findHeader(test, fewestColumns))
                continue;
            // A sheet's name may be a patient's.
            if (sheets.size() > 1)
                sheetWarning_ =
                    fmt::format("Of a workbook's {} sheets with data, number {} was read: the "
                                "first with such a table. To read another, move it to the front.",
                                sheets.size(), index + 1);
            return true;
        }
    }
    return false;
}

/// Looks ahead for units, and for a number that shows what "1,200" means.
void Table::learnSpelling() {
    constexpr std::size_t mostCells = 20'000;
    const bool unitsRow = isUnitsRow(below_);
    if (unitsRow) {
        std::ranges::transform(below_, std::back_inserter(units_), unitInCell);
        nextFilledRow();
    }
    units_.resize(header_.size());
    for (std::size_t seen = 0; seen < mostCells && nextFilledRow(); seen += filledCells_) {
        if (unitsRow && seen == 0)
            below_.assign(cells_.begin(),
                          cells_.begin() + static_cast<std::ptrdiff_t>(filledCells_));
        for (std::size_t column = 0;
             column < std::min(filledCells_, header_.size()) && !isTotalOrComment(); ++column) {
            const auto number =
                parseNumber(cells_[column]) ? std::nullopt : speltNumberIn(cells_[column]);
            if (number && units_[column].empty())
                units_[column] = number->unit;
            if (number && number->groupMark != 0 &&
                number->digits.find_first_of(".,") != std::string::npos && decimal_.groupMark == 0)
                decimal_ = {.mark = number->groupMark == ',' ? '.' : ',',
                            .certain = true,
                            .groupMark = number->groupMark};
        }
    }
    restart(above_.size() + (unitsRow ? 2 : 1));
}

std::string_view Table::unitOf(std::size_t column) const {
    return column < units_.size() ? std::string_view(units_[column]) : "";
}

void Table::restart(std::size_t rowsToSkip) {
    stream_ = TextStream(textPath_);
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
    const fast_float::parse_options options(decimal_.mark != 0 ? fast_float::chars_format::general
                                                               : fast_float::chars_format::fixed,
                                            decimal_.mark);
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
    if (const auto value = decimal_.groupMark != '.' ? parseNumber(cell) : std::nullopt;
        value && std::abs(*value) <= largestCellValue) {
        noteDecimalMark(cell, *value);
        return *value;
    }
    return meansMissing(cell) ? std::nan("") : speltNumber(column);
}

double Table::speltNumber(std::size_t column) {
    const std::string_view cell = text(column);
    const auto refusal = [&](const std::string& cause) {
        return error(fmt::format("'{}' in the column '{}' {}",
                                 withoutStrayBytes(cell.substr(0, 40)), header_[column], cause));
    };
    const std::optional<SpeltNumber> number = speltNumberIn(cell, decimal_.groupMark);
    if (!number || std::abs(number->value) > largestCellValue) {
        const bool grouped = !number && cell.size() > 2 &&
                             cell.find_first_not_of("+-0123456789.,' ") == std::string_view::npos &&
                             cell.find_first_of(".,' ") != std::string_view::npos;
        throw refusal(fmt::format("is not a usable number{}",
                                  grouped ? "; save it without thousands separators" : ""));
    }
    if (number->groupMark != 0) {
        if (number->groupMark == decimal_.mark)
            throw refusal(fmt::format("groups thousands with '{}', which earlier numbers have as "
                                      "their decimal mark; save it without thousands separators",
                                      decimal_.mark));
        decimal_ = {.mark = number->groupMark == ',' ? '.' : ',',
                    .certain = true,
                    .groupMark = number->groupMark};
    }
    noteDecimalMark(number->digits, number->value);
    const std::optional<double> factor =
        number->unit.empty() ? 1 : unitRatio(number->unit, unitOf(column));
    if (!factor)
        throw refusal(
            "is not in the unit of the cells above it; name the unit in the heading alone");
    return *factor * number->value;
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
    if (!sheetWarning_.empty())
        warnings.push_back(sheetWarning_);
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
    if (parseNumber(cell) || meansMissing(cell))
        return true;
    const auto number = speltNumberIn(cell);
    return number && keyOf(number->unit) != "hz"; // A rate belongs to a title.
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
