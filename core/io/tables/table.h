#pragma once

#include "io/text/text_stream.h"

#include <memory>

#include <deque>

namespace atrialab {

class TemporaryFolder;

/// The one reader of delimited text and of workbooks, row by row. It takes commas, semicolons, tabs
/// or spaces, quoted cells, decimal commas, title rows above the header, a row of units below it,
/// empty rows, padded columns and totals.
class Table {
public:
    using Row = std::vector<std::string>;
    using HeaderTest = std::function<bool(const Row& row, const Row& below)>;

    /// The header is the first row that `isHeader` accepts, or failing that `mayBeHeader`.
    /// `expected` describes it for the error if there is none.
    Table(const Path& path, const HeaderTest& isHeader, const std::string& expected,
          const HeaderTest& mayBeHeader = {});

    const Row& header() const { return header_; }
    const std::vector<Row>& rowsAboveHeader() const { return above_; }
    const Row& rowBelowHeader() const { return below_; }
    /// From a row of units or from the column's cells, whose numbers all come in it; or empty.
    std::string_view unitOf(std::size_t column) const;

    /// For a table that starts with data: the row that was taken for its header comes next.
    void supplyHeader(Row names);

    /// Moves to the next row that holds data; false at the end. Totals and comments are skipped.
    bool next();

    /// The same for a table whose rows may have any name, so that none is skipped.
    bool nextFilledRow();
    bool isTotalOrComment() const;

    /// The quick way through a long table. If the next row holds only plain numbers and blanks,
    /// moves on and fills `values`, one for each column. If not, stays for `next` to deal with it.
    bool nextPlainRow(std::span<double> values);

    /// These refuse a row that is shorter or longer than the header, and so catch a cut-off file.
    std::string_view text(std::size_t column) const;
    double number(std::size_t column);

    /// NaN for a blank cell, or one that says NaN or NA.
    double numberOrNan(std::size_t column);

    std::size_t filledCellCount() const { return filledCells_; }
    std::string_view firstCell() const { return cells_.front(); }
    std::size_t line() const { return line_; }
    double shareRead() const { return stream_.shareRead(); }

    /// Says so if the text's code page had to be guessed, or one of several sheets was chosen.
    void addWarningsTo(std::vector<std::string>& warnings) const;

    /// An error about the current row.
    Error error(const std::string& cause) const;

private:
    /// What the numbers so far show about a table's decimal mark.
    struct DecimalMark {
        char mark = 0;
        bool certain = false; ///< That it does not group thousands.
        bool sawWholeNumber = false;
        char groupMark = 0; ///< Once a number such as 1,200.5 has shown it.
        std::string doubt;  ///< The error to raise unless that becomes certain.
    };

    bool findHeaderInText(const HeaderTest& isHeader, const HeaderTest& mayBeHeader);
    bool findHeaderInWorkbook(const HeaderTest& isHeader, const HeaderTest& mayBeHeader);
    bool findHeader(const HeaderTest& isHeader, std::size_t fewestColumns);
    void learnSpelling();
    double speltNumber(std::size_t column);
    void restart(std::size_t rowsToSkip);
    void splitRow();
    std::string_view quotedCell(std::string_view text, std::size_t& position);
    void noteDecimalMark(std::string_view cell, double value);

    Path path_;
    std::shared_ptr<TemporaryFolder> sheets_; ///< A workbook's, as text.
    Path textPath_;
    std::string sheetWarning_;
    TextStream stream_;
    char delimiter_ = ',';
    DecimalMark decimal_;
    std::size_t line_ = 0;
    std::size_t linesWithinRow_ = 0;
    bool rowEnded_ = true;
    std::vector<std::string_view> cells_;
    std::size_t filledCells_ = 0; ///< Up to the last one that is not blank.
    std::deque<std::string> unquoted_;
    Row header_;
    Row below_;
    Row units_;
    std::vector<Row> above_;
};

/// Whether a cell holds a number, with either decimal mark, or says that there is none.
bool isNumeric(std::string_view cell);

/// Whether a cell names a row that a spreadsheet's user adds below the data, such as "Total".
bool namesSummary(std::string_view cell);

} // namespace atrialab
