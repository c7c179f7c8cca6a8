#include "io/table.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace atrialab {
namespace {

/// Vendors put hundreds of lines above the header, but not this many.
constexpr std::size_t mostRowsAboveHeader = 3000;

bool meansMissing(std::string_view cell) {
    constexpr std::array words{"nan", "na", "null", "none"};
    return cell.empty() || (cell.size() <= 5 && std::ranges::count(words, keyOf(cell)) > 0);
}

std::optional<double> parseWithComma(std::string_view cell) {
    std::string pointed(cell);
    std::ranges::replace(pointed, ',', '.');
    return parseNumber(pointed);
}

} // namespace

Table::Table(const Path& path, const std::function<bool(const Row&, const Row&)>& isHeader,
             const std::string& expected)
    : path_(path), text_(readText(path)) {
    if (trimmed(text_).empty())
        throw Error("{}: the file is empty", path.string());
    if (text_.find('\0') != std::string::npos)
        throw Error("{}: this is binary data, not a text table; save the table as CSV",
                    path.string());
    // The comma comes last, as a table with another delimiter may be full of decimal commas.
    for (const char delimiter : {'\t', ';', '|', ','}) {
        delimiter_ = delimiter;
        if (text_.find(delimiter) != std::string::npos && findHeader(isHeader))
            return;
    }
    throw Error("{}: no row is a header with {}", path.string(), expected);
}

bool Table::findHeader(const std::function<bool(const Row&, const Row&)>& isHeader) {
    position_ = line_ = 0;
    above_.clear();
    const auto nextRow = [&] {
        return next()
                   ? Row(cells_.begin(), cells_.begin() + static_cast<std::ptrdiff_t>(filledCells_))
                   : Row();
    };
    for (header_ = nextRow(); !header_.empty() && above_.size() < mostRowsAboveHeader;) {
        const std::pair afterHeader(position_, line_);
        Row below = nextRow();
        if (header_.size() > 1 && isHeader(header_, below)) {
            std::tie(position_, line_) = afterHeader;
            return true;
        }
        above_.push_back(std::move(header_));
        header_ = std::move(below);
    }
    return false;
}

bool Table::next() {
    while (position_ < text_.size()) {
        splitRow();
        if (filledCells_ > 0)
            return true;
    }
    return false;
}

void Table::splitRow() {
    cells_.clear();
    unquoted_.clear();
    filledCells_ = 0;
    ++line_;
    for (bool more = true; more; ++position_) {
        while (position_ < text_.size() && text_[position_] == ' ')
            ++position_;
        std::string_view cell =
            position_ < text_.size() && text_[position_] == '"' ? quotedCell() : "";
        const std::size_t first = position_;
        while (position_ < text_.size() && text_[position_] != delimiter_ &&
               text_[position_] != '\n')
            ++position_;
        if (const std::string_view rest =
                trimmed(std::string_view(text_).substr(first, position_ - first));
            !rest.empty())
            cell =
                cell.empty() ? rest : unquoted_.emplace_back(std::string(cell) + std::string(rest));
        cells_.push_back(trimmed(cell));
        if (!cells_.back().empty())
            filledCells_ = cells_.size();
        more = position_ < text_.size() && text_[position_] == delimiter_;
    }
}

std::string_view Table::quotedCell() {
    std::string& cell = unquoted_.emplace_back();
    // An unclosed quote ends with its line, so that it cannot swallow the table.
    for (++position_; position_ < text_.size() && text_[position_] != '\n'; ++position_) {
        if (text_[position_] == '"' && (++position_ == text_.size() || text_[position_] != '"'))
            break;
        cell += text_[position_];
    }
    return cell;
}

std::string_view Table::text(std::size_t column) const {
    if (cells_.size() < header_.size() || filledCells_ > header_.size())
        throw error(fmt::format("the row has {} cells and the header {}{}", cells_.size(),
                                header_.size(),
                                position_ >= text_.size() ? "; the file seems cut off" : ""));
    return cells_[column];
}

double Table::numberOrNan(std::size_t column) {
    const std::string_view cell = text(column);
    if (cell.empty())
        return std::nan("");
    const bool hasComma = cell.find(',') != std::string_view::npos;
    const std::optional<double> value = hasComma ? parseWithComma(cell) : parseNumber(cell);
    if (!value && meansMissing(cell))
        return std::nan("");
    if (!value || std::abs(*value) > 1e30)
        throw error(fmt::format("'{}' in the column '{}' is not a usable number",
                                cell.substr(0, 40), header_[column]));
    if (hasComma || cell.find('.') != std::string_view::npos) {
        const char mark = hasComma ? ',' : '.';
        if (decimalMark_ != 0 && decimalMark_ != mark)
            throw error(
                fmt::format("'{}' has '{}' where earlier numbers have '{}'; use one decimal "
                            "mark and no thousands separator",
                            cell, mark, decimalMark_));
        decimalMark_ = mark;
    }
    return *value;
}

double Table::number(std::size_t column) {
    const double value = numberOrNan(column);
    if (std::isnan(value))
        throw error(fmt::format("the column '{}' needs a number here", header_[column]));
    return value;
}

Error Table::error(const std::string& cause) const {
    return Error("{}: line {}: {}", path_.string(), line_, cause);
}

bool isNumeric(std::string_view cell) {
    return parseWithComma(cell) || meansMissing(cell);
}

} // namespace atrialab
