#include "io/tables/case_columns.h"

#include "io/tables/headings.h"
#include "io/text.h"
#include "io/text/spreadsheet_text.h"

#include <set>

namespace atrialab {

std::vector<std::string> CaseColumns::of(const std::string& name) const {
    return cells.contains(name) ? cells.at(name) : std::vector<std::string>(headings.size());
}

std::string CaseColumns::asCsv(const std::vector<std::string>& row) {
    std::string text;
    for (const std::string& cell : row)
        text += ',' + (parseNumber(cell) ? cell : csvCell(cell));
    return text;
}

CaseColumns readCaseColumns(const Path& table) {
    static const std::set<std::string> forImport{"path",       "mesh",    "signals", "electrodes",
                                                 "signaltype", "chamber", "origin",  "meshunit",
                                                 "rate",       "ratehz"};
    const auto nameColumnOf = [](const Table::Row& row) {
        return findColumn(row, {"case", "caseid", "name"});
    };
    Table rows(
        table,
        [&](const Table::Row& row, const Table::Row& /*below*/) {
            return row.size() > 1 && nameColumnOf(row);
        },
        "'case' and at least one more");
    const std::size_t nameColumn = *nameColumnOf(rows.header());
    CaseColumns columns;
    std::vector<std::size_t> kept;
    for (std::size_t column = 0; column < rows.header().size(); ++column) {
        // A second column of names is the patient's, and stays out of the results.
        const std::string& heading = rows.header()[column];
        if (column != nameColumn && !trimmed(heading).empty() &&
            !keyOf(heading).ends_with("name") && !forImport.contains(keyOf(heading))) {
            kept.push_back(column);
            columns.headings.emplace_back(unguarded(heading));
        }
    }
    while (!kept.empty() && rows.nextFilledRow()) {
        if (rows.isTotalOrComment() &&
            (rows.filledCellCount() < 2 || rows.filledCellCount() > rows.header().size()))
            continue;
        std::vector<std::string> row(kept.size());
        std::ranges::transform(kept, row.begin(), [&](std::size_t column) {
            return std::string(unguarded(rows.text(column)));
        });
        if (!columns.cells.emplace(unguarded(rows.text(nameColumn)), row).second)
            throw rows.error("this case is listed twice; keep one of its rows");
    }
    return columns;
}

CaseColumns caseColumnsIn(const Path& folder) {
    return is_regular_file(folder / caseColumnsFile) ? readCaseColumns(folder / caseColumnsFile)
                                                     : CaseColumns();
}

void writeCaseColumns(const Path& table, const CaseColumns& columns) {
    std::string text = "case" + CaseColumns::asCsv(columns.headings) + '\n';
    for (const auto& [name, row] : columns.cells)
        text += csvCell(name) + CaseColumns::asCsv(row) + '\n';
    writeText(table, text);
}

} // namespace atrialab
