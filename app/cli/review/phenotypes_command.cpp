#include "cli/review/commands.h"
#include "io/study/study_file.h"
#include "io/text/spreadsheet_text.h"
#include "mapping/layers/phenotypes.h"

namespace atrialab {
namespace {

struct PhenotypesOptions {
    Path folder;
    std::string map;
    Path output;
};

std::string phenotypeTable(const PatientGroup& group) {
    std::string text =
        fmt::format("study,map,origin,rhythm,supported_share,{},embedding_1,embedding_2\n",
                    fmt::join(namesOf(PlainMeasure{}), ","));
    for (const Phenotype& patient : group.patients) {
        text += fmt::format("{},{},{},{},{:.3f}", csvCell(patient.study.filename().string()),
                            csvCell(patient.map), patient.originInWords(), csvCell(patient.rhythm),
                            patient.supportedShare);
        Eigen::Vector<float, 6> numbers;
        numbers << patient.measures, patient.place;
        for (const float number : numbers)
            text += std::isfinite(number) ? fmt::format(",{:.4g}", number) : ",";
        text += '\n';
    }
    return text;
}

void runPhenotypes(const PhenotypesOptions& options, Console& console) {
    const PatientGroup group =
        describePatients(options.folder, options.map, openStudy, console.progress());
    console.warn(group.warnings);
    if (options.output.empty())
        return console.result(phenotypeTable(group));
    for (const Phenotype& patient : group.patients)
        checkOutput(options.output, {patient.study});
    writeText(options.output, phenotypeTable(group));
    console.result(fmt::format("{}: {} patients. {}", options.output.string(),
                               group.patients.size(), group.separationInWords()));
}

} // namespace

void addPhenotypesCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "phenotypes",
                   "Describe each study in a folder by its embedding and by plain measures",
                   "phenotypes studies -o phenotypes.csv", runPhenotypes);
    command->add_option("folder", options->folder, "A folder of studies")->required();
    command->add_option("--map", options->map,
                        "The map to use; by default fibmap, or else the newest");
    command->add_option("-o,--output", options->output, "The table; by default standard output");
}

} // namespace atrialab
