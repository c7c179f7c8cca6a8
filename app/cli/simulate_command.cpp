#include "cli/commands.h"
#include "io/study_file.h"
#include "jobs/import.h"
#include "mapping/contact.h"
#include "simulate/patient.h"

namespace atrialab {
namespace {

struct SimulateOptions {
    PatientSettings patient;
    Path mesh;
    Path output;
};

void runSimulate(const SimulateOptions& options, Console& console) {
    checkOutput(options.output, {options.mesh});
    PatientSettings patient = options.patient;
    std::vector<std::string> repairs;
    if (!options.mesh.empty())
        patient.mesh = importMesh(options.mesh, repairs);
    Study study = simulatePatient(patient, console.progress());
    std::ranges::move(repairs, std::back_inserter(study.warnings));
    placeRecordings(study, "");
    writeStudy(options.output, study);
    console.warn(warningsOf(study));
    console.result(fmt::format("{}: a synthetic patient with {} s of {} at {} Hz",
                               options.output.string(), patient.seconds, nameOf(patient.rhythm),
                               study.maps.front().provenance.at("cycle_hz")));
}

} // namespace

void addSimulateCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "simulate", "Make a virtual patient, with the map 'truth'",
                   "simulate --rhythm af-rotors --seconds 10 --seed 1 -o virtual.h5", runSimulate);
    PatientSettings& patient = options->patient;
    command->add_option("-o,--output", options->output, "The study to write")->required();
    addChoice<Rhythm>(*command, "--rhythm", patient.rhythm, "The rhythm");
    command->add_option("--seconds", patient.seconds, "Its duration")->check(within(0.1, 600));
    command->add_option("--seed", patient.seed, "Each seed is another patient")->check(seedRange());
    CLI::Option* anatomy =
        addChoice<AnatomyKind>(*command, "--anatomy", patient.anatomy, "The generated chamber");
    command->add_option("--mesh", options->mesh, "A mesh in mm, in place of a generated chamber")
        ->excludes(anatomy);
    addChoice<CellModel>(*command, "--cell-model", patient.cellModel, "The cells' equations");
    addChoice<Catheter>(*command, "--catheter", patient.catheter,
                        "A fixed 64-site basket, or a sweeping 4 x 4 grid");
    command->add_option("--dwell", patient.dwellS, "Seconds that the grid stays in each place")
        ->check(within(0.1, 600));
    addChoice<SignalType>(*command, "--signal-type", patient.signalType,
                          "What the catheter records", recordedSignalTypes());
    command->add_option("--edge", patient.edgeMm, "The tissue mesh's edge length in mm")
        ->check(within(0.3, 1.5));
}

} // namespace atrialab
