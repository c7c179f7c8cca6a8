#pragma once

#include "rating/results/analysis.h"

#include <variant>

namespace atrialab::rating {

using Cell = std::variant<std::string, double>;

struct Column {
    enum class Style { Text, Count, Percent, Decimal, Probability };

    std::string key; ///< In CSV and JSON.
    std::string title;
    Style style = Style::Text;

    /// Rounded, for people. What is undefined is a dash.
    std::string show(const Cell& cell) const;
};

/// One table of results, for the terminal, the window, CSV, JSON and PDF alike.
struct ResultTable {
    std::string key;
    std::string title;
    std::string note;
    std::vector<Column> columns;
    std::vector<std::vector<Cell>> rows;
    bool isRawData = false; ///< Long, and names source files: not for a printed report.
};

/// Those that have rows.
std::vector<ResultTable> tablesOf(const Analysis& analysis);

/// "Synthetic taken for real", or for pairs "Denoised chosen".
std::string fooledTitle(const Questionnaire& questionnaire);

std::string chosenTitle(ItemKind kind, Side side);

/// "Real taken for real" and so on, by row and column of `Tally::outcomes`.
std::string outcomeTitle(ItemKind kind, int truth, int verdict);

} // namespace atrialab::rating
