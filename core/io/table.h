#pragma once

#include "io/text.h"

#include <deque>

namespace atrialab {

/// The one reader of delimited text, row by row. It takes commas, semicolons or tabs, quoted
/// cells, decimal commas, title rows above the header, empty rows and padded columns.
class Table {
public:
    using Row = std::vector<std::string>;

    /// The header is the first row that `isHeader` accepts, given the row below it too. `expected`
    /// describes it for the error if there is none.
    Table(const Path& path, const std::function<bool(const Row& row, const Row& below)>& isHeader,
          const std::string& expected);

    const Row& header() const { return header_; }
    const std::vector<Row>& rowsAboveHeader() const { return above_; }

    /// Moves to the next row that holds anything; false at the end.
    bool next();

    /// These refuse a row that is shorter or longer than the header, and so catch a cut-off file.
    std::string_view text(std::size_t column) const;
    double number(std::size_t column);

    /// NaN for a blank cell, or one that says NaN or NA.
    double numberOrNan(std::size_t column);

    std::string_view firstCell() const { return cells_.front(); }
    std::size_t line() const { return line_; }

    /// An error about the current row.
    Error error(const std::string& cause) const;

private:
    bool findHeader(const std::function<bool(const Row&, const Row&)>& isHeader);
    void splitRow();
    std::string_view quotedCell();

    Path path_;
    std::string text_;
    char delimiter_ = ',';
    char decimalMark_ = 0;
    std::size_t position_ = 0;
    std::size_t line_ = 0;
    std::vector<std::string_view> cells_;
    std::size_t filledCells_ = 0; ///< Up to the last one that is not blank.
    std::deque<std::string> unquoted_;
    Row header_;
    std::vector<Row> above_;
};

/// Whether a cell holds a number, with either decimal mark, or says that there is none.
bool isNumeric(std::string_view cell);

} // namespace atrialab
