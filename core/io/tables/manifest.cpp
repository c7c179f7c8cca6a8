#include "io/tables/manifest.h"

#include "io/tables/headings.h"
#include "io/text.h"
#include "io/text/spreadsheet_text.h"

namespace atrialab {
namespace {

std::optional<std::size_t> caseColumnOf(const Table::Row& header) {
    return findColumn(header, {"case", "caseid", "name"});
}

bool isManifestHeader(const Table::Row& row, const Table::Row& /*below*/) {
    return caseColumnOf(row) && findColumn(row, {"path", "signals"});
}

bool namesFolder(std::string_view name) {
    return !name.empty() && name.size() < 200 && name.front() != '.' && name != "cases.csv" &&
           name.find_first_of("/\\\n") == std::string::npos;
}

ManifestCase caseInRow(Table& table) {
    const auto cell = [&](const std::string& option) {
        const auto column = findColumn(table.header(), {keyOf(option)});
        return std::string(column ? unguarded(table.text(*column)) : "");
    };
    ManifestCase row{std::string(unguarded(table.text(*caseColumnOf(table.header()))))};
    for (const char* option : {"path", "mesh", "signals", "electrodes"}) {
        if (std::string file = cell(option); !file.empty()) {
            std::ranges::replace(file, '\\', '/'); // As Windows writes it.
            row.files[option] = file;
        }
    }
    for (const char* option : {"signal-type", "chamber", "origin", "mesh-unit"})
        if (const std::string setting = cell(option); !setting.empty())
            row.settings[option] = option == std::string_view("chamber") ? setting : keyOf(setting);
    if (const auto column = findColumn(table.header(), {"rate", "ratehz"}))
        if (const double rateHz = table.numberOrNan(*column); !std::isnan(rateHz))
            row.settings["rate"] = fmt::to_string(rateHz);
    return row;
}

} // namespace

std::vector<ManifestCase> readManifest(const Path& path, std::vector<std::string>& warnings) {
    Table table(path, isManifestHeader, "'case', and 'path' or 'signals'");
    std::vector<ManifestCase> cases;
    std::set<std::string> names;
    while (table.nextFilledRow()) {
        if (table.isTotalOrComment() &&
            (table.filledCellCount() < 2 || table.filledCellCount() > table.header().size() ||
             caseInRow(table).files.empty()))
            continue;
        const ManifestCase& row = cases.emplace_back(caseInRow(table));
        if (table.isTotalOrComment())
            warnings.push_back(
                fmt::format("Line {} of the manifest looks like a comment or a total, but names "
                            "files, so it is the case '{}'.",
                            table.line(), row.name));
        if (!namesFolder(row.name))
            throw table.error(fmt::format(
                "'{}' cannot name a case's folder; give a name without a slash or a leading dot",
                row.name));
        if (!names.insert(row.name).second)
            throw table.error(
                fmt::format("the case '{}' is listed twice; give each its own name", row.name));
    }
    if (cases.empty())
        throw Error("{}: the manifest lists no case", path.string());
    table.addWarningsTo(warnings);
    return cases;
}

} // namespace atrialab
