#include "ecg/label_table.h"

#include "io/tables/headings.h"
#include "io/text.h"
#include "io/text/spreadsheet_text.h"

namespace atrialab {
namespace {

struct LabelColumns {
    using Column = std::optional<std::size_t>;
    Column file, fasterFile, label, patient, fold, rhythm, statements, age, sex;

    explicit LabelColumns(const Table::Row& header)
        : file(findColumn(header,
                          {"file", "filename", "filenamelr", "record", "recordname", "path"})),
          fasterFile(findColumn(header, {"filenamehr"})),
          label(findColumn(header, {"label", "class", "diagnosis", "superclass",
                                    "diagnosticsuperclass", "diagnosticclass", "scpcodes", "dx"})),
          patient(findColumn(header, {"patient", "patientid", "subject"})),
          fold(findColumn(header, {"fold", "stratfold"})), rhythm(findColumn(header, {"rhythm"})),
          statements(findColumn(header, {"statements"})),
          age(findColumn(header, {"age", "ageyears"})), sex(findColumn(header, {"sex", "gender"})) {
        if (!file)
            file = fasterFile ? fasterFile : findColumn(header, {"name", "ecg", "id"});
        if (!label)
            label = rhythm;
    }
};

std::optional<Sex> sexNamedBy(const std::string& key) {
    if (key == "0" || key == "m" || key == "male")
        return Sex::Male;
    return key == "1" || key == "f" || key == "female" ? std::optional(Sex::Female) : std::nullopt;
}

Table openLabelTable(const Path& path) {
    return Table(
        path,
        [](const Table::Row& row, const Table::Row& /*below*/) {
            const LabelColumns columns(row);
            return columns.file && columns.label;
        },
        "the columns 'file' and 'label'");
}

} // namespace

bool isLabelTable(const Path& path) {
    try {
        openLabelTable(path);
        return true;
    } catch (const Error&) {
        return false;
    }
}

std::vector<LabelRow> readLabelTable(const Path& path, std::vector<std::string>& warnings) {
    Table table = openLabelTable(path);
    const LabelColumns columns(table.header());
    const auto cell = [&](LabelColumns::Column column) {
        return std::string(column ? unguarded(table.text(*column)) : "");
    };
    std::vector<LabelRow> rows;
    std::set<std::string> unknown;
    while (table.next()) {
        LabelRow row{cell(columns.file), cell(columns.fasterFile), labelsIn(cell(columns.label)),
                     cell(columns.patient)};
        if (row.file.empty())
            continue;
        if (const std::string label = cell(columns.label);
            row.labels.classes.empty() && row.labels.statements.none() &&
            !row.labels.fibrillating && !label.empty() && !label.starts_with('{'))
            unknown.insert(label);
        if (const std::string rhythm = cell(columns.rhythm); !rhythm.empty())
            row.labels.fibrillating = labelsIn(rhythm).fibrillating.value_or(false);
        row.labels.statements |=
            labelsIn(cell(columns.statements) + ", " + cell(columns.rhythm)).statements;
        // PTB-XL gives everyone over 89 as 300.
        if (const auto age = parseNumber(cell(columns.age)); age && *age >= 0)
            row.ageYears = *age > 120 ? 92 : *age;
        row.sex = sexNamedBy(keyOf(cell(columns.sex)));
        if (!cell(columns.fold).empty()) {
            const double fold = table.number(*columns.fold);
            if (fold != std::clamp(std::round(fold), 0.0, 1000.0))
                throw table.error(fmt::format("the fold {} is no whole number up to 1000", fold));
            row.fold = static_cast<int>(fold);
        }
        rows.push_back(std::move(row));
    }
    table.addWarningsTo(warnings);
    if (!unknown.empty())
        warnings.push_back(fmt::format("{}: these labels are none of {}, so their records have no "
                                       "class: {}",
                                       path.string(), fmt::join(namesOf(EcgClass{}), ", "),
                                       fmt::join(unknown, ", ")));
    return rows;
}

} // namespace atrialab
