#include "base/statistics.h"
#include "cli/review/layer_options.h"
#include "io/study/study_file.h"
#include "io/tables/case_columns.h"
#include "io/text.h"
#include "io/text/spreadsheet_text.h"
#include "mapping/layers/group_comparison.h"

namespace atrialab {
namespace {

struct PhenotypesOptions {
    Path folder;
    std::string map;
    Path output;
    std::string by;
    Path comparison;
};

std::string phenotypeTable(const PatientGroup& group, const CaseColumns& columns) {
    std::string text =
        fmt::format("study,map,origin,rhythm,supported_share,{},embedding_1,embedding_2{}\n",
                    fmt::join(namesOf(PlainMeasure{}), ","), CaseColumns::asCsv(columns.headings));
    for (const Phenotype& patient : group.patients) {
        text +=
            fmt::format("{},{},{},{},{:.3f}", csvCell(patient.label()), csvCell(patient.map),
                        patient.originInWords(), csvCell(patient.rhythm), patient.supportedShare);
        Eigen::Vector<float, 6> numbers;
        numbers << patient.measures, patient.place;
        for (const float number : numbers)
            text += std::isfinite(number) ? fmt::format(",{:.4g}", number) : ",";
        text += CaseColumns::asCsv(columns.of(caseNameOf(patient.study))) + '\n';
    }
    return text;
}

std::string comparisonTable(const std::vector<GroupComparison>& comparisons) {
    std::string text = "measure,group,patients,median,q1,q3,p\n";
    for (const GroupComparison& comparison : comparisons)
        for (const auto& [name, values] : comparison.values)
            text += fmt::format("{},{},{},{},{},{},{}\n", nameOf(comparison.measure), csvCell(name),
                                values.size(), numberCell(middleOf(values)),
                                numberCell(quantile(values, 0.25)),
                                numberCell(quantile(values, 0.75)), numberCell(comparison.p));
    return text;
}

void runPhenotypes(const PhenotypesOptions& options, Console& console) {
    const CaseColumns columns = caseColumnsIn(options.folder);
    const PatientGroup group =
        describePatients(options.folder, options.map, openStudy, console.progress());
    console.warn(group.warnings);
    for (const Path& output : {options.output, options.comparison})
        for (const Phenotype& patient : group.patients)
            if (!output.empty())
                checkOutput(output, {patient.study, options.folder / caseColumnsFile});
    std::string findings;
    if (!options.by.empty() || !options.comparison.empty() ||
        std::ranges::count(columns.headings, "group", keyOf) > 0) {
        const auto comparisons = compareGroups(
            group.patients, groupsBy(options.by.empty() ? "group" : options.by, group, columns));
        for (const GroupComparison& comparison : comparisons)
            findings += fmt::format("\n{}. {}", nameOf(comparison.measure), comparison.inWords());
        findings += '\n' + groupCaution(group.patients);
        if (!options.comparison.empty())
            writeText(options.comparison, comparisonTable(comparisons));
    }
    if (options.output.empty())
        return console.result(phenotypeTable(group, columns));
    writeText(options.output, phenotypeTable(group, columns));
    console.result(fmt::format("{}: {} patients. {}{}", options.output.string(),
                               group.patients.size(), group.separationInWords(), findings));
}

} // namespace

std::vector<std::string> groupsBy(const std::string& heading, const PatientGroup& group,
                                  const CaseColumns& columns) {
    const auto column =
        std::ranges::find(columns.headings, keyOf(heading), keyOf) - columns.headings.begin();
    if (column == std::ssize(columns.headings) && heading != "rhythm")
        throw Error("there is no column '{}' to compare by; {} gives: {}", heading, caseColumnsFile,
                    columns.headings.empty() ? "none"
                                             : fmt::to_string(fmt::join(columns.headings, ", ")));
    std::vector<std::string> groups(group.patients.size());
    std::ranges::transform(group.patients, groups.begin(), [&](const Phenotype& patient) {
        return column < std::ssize(columns.headings) ? columns.of(caseNameOf(patient.study))[column]
                                                     : patient.rhythm;
    });
    return groups;
}

void addPhenotypesCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "phenotypes",
                   "Describe each study in a folder by its embedding and by plain measures",
                   "phenotypes studies -o phenotypes.csv", runPhenotypes);
    command->add_option("folder", options->folder, "A folder of studies, or a batch's output")
        ->required();
    command->add_option(
        "--by", options->by,
        "Compare the groups in this column of the manifest, or in 'rhythm'; by default 'group'");
    command->add_option("--comparison", options->comparison,
                        "Also write that comparison as a table");
    command->add_option("--map", options->map,
                        "The map to use; by default fibmap, or else the newest");
    command->add_option("-o,--output", options->output, "The table; by default standard output");
}

} // namespace atrialab
