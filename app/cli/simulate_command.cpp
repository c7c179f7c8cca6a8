#include "cli/commands.h"
#include "file_jobs/import.h"
#include "file_jobs/simulate.h"
#include "file_jobs/simulate_body_surface.h"
#include "io/signals/signal_table.h"
#include "io/study/study_file.h"
#include "mapping/conditioning/contact.h"

namespace atrialab {
namespace {

struct SimulateOptions {
    PatientSettings patient;
    std::vector<std::string> rhythms{nameOf(patient.rhythm)};
    std::optional<Index> count;
    Path mesh;
    Path output;
    Path leads;
    VestSettings vest;
};

void checkLeadsOutput(const SimulateOptions& options) {
    if (std::filesystem::weakly_canonical(std::filesystem::absolute(options.leads)) ==
        std::filesystem::weakly_canonical(std::filesystem::absolute(options.output)))
        throw CLI::ValidationError("--bspm", "the leads and the study need a file each");
    checkOutput(options.leads, {options.mesh});
}

void runSimulate(const SimulateOptions& options, Console& console) {
    std::vector<Rhythm> rhythms;
    std::ranges::transform(options.rhythms, std::back_inserter(rhythms), enumNamed<Rhythm>);
    if (rhythms.size() > 1 && !options.count)
        throw CLI::ValidationError("--rhythm", "several rhythms need --count");
    if (!options.count)
        checkOutput(options.output, {options.mesh});
    if (!options.leads.empty())
        checkLeadsOutput(options);
    PatientSettings patient = options.patient;
    patient.rhythm = rhythms.front();
    std::vector<std::string> repairs;
    if (!options.mesh.empty())
        patient.mesh = importMesh(options.mesh, repairs);

    if (options.count) {
        console.warn(repairs);
        console.warn(
            simulateCohort(patient, rhythms, *options.count, options.output, console.progress()));
        console.result(fmt::format("{}: {} synthetic patients, listed in cohort.csv",
                                   options.output.string(), *options.count));
        return;
    }
    auto [study, body] = options.leads.empty()
                             ? std::pair(simulateStudy(patient, console.progress()), BodySurface{})
                             : simulateStudyWithVest(patient, options.vest, console.progress());
    std::ranges::move(repairs, std::back_inserter(study.warnings));
    console.warn(writeStudy(options.output, study));
    if (!options.leads.empty()) {
        storeBodySurface(options.output, body);
        writeSignalTable(options.leads, body.leads);
    }
    console.warn(warningsOf(study));
    console.result(fmt::format("{}: a synthetic patient with {} s of {} at {} Hz",
                               options.output.string(), patient.seconds, nameOf(patient.rhythm),
                               study.maps.front().provenance.at("cycle_hz")));
}

void addTissueOptions(CLI::App& command, SimulateOptions& options) {
    PatientSettings& patient = options.patient;
    command.option_defaults()->group("Tissue");
    CLI::Option* anatomy =
        addChoice<AnatomyKind>(command, "--anatomy", patient.anatomy, "The generated chamber");
    command.add_option("--mesh", options.mesh, "A mesh, in place of a generated chamber")
        ->excludes(anatomy);
    addChoice<CellModel>(command, "--cell-model", patient.cellModel,
                         "The cells' equations; by default one of the first three");
    addChoice<RotorBehaviour>(command, "--rotors", patient.rotors,
                              "What rotors do in AF; by default the seed picks");
    command.add_flag("--varied", patient.varied,
                     "Draw tissue, wall, contact and amplifier from FibMap's wide training ranges");
    command.add_option("--edge", patient.edgeMm, "The tissue mesh's edge length in mm")
        ->check(within(0.2, 1.5));
    command
        .add_option("--step", patient.stepMs,
                    "The time step in ms; by default, and at most, the longest stable one")
        ->check(within(0.001, 1000));
}

void addCatheterOptions(CLI::App& command, PatientSettings& patient) {
    command.option_defaults()->group("Catheter");
    addChoice<Catheter>(command, "--catheter", patient.catheter,
                        "A fixed basket of 64 sites, or one of 16, 20 and 20 that sweeps the wall");
    command
        .add_option("--bunching", patient.bunching, "How far a basket's splines gather on one side")
        ->check(within(0, 1));
    command.add_flag("--reference", patient.coronarySinus,
                     "Add five fixed sites along the coronary sinus");
    addChoice<SignalType>(command, "--signal-type", patient.signalType, "What the sites record",
                          recordedSignalTypes());
    Sweep& sweep = patient.sweep;
    command
        .add_option("--coverage", sweep.coverage,
                    "The share of the wall that a sweep visits; by default all")
        ->check(within(0.01, 1));
    command.add_option("--dwell", sweep.dwellS, "Seconds that a sweep stays in each place")
        ->check(within(0.1, 600));
    command
        .add_option("--overlap", sweep.overlap,
                    "The share of the catheter's width that neighbouring places have in common")
        ->check(within(0, 0.9));
    command
        .add_option("--catheter-width", sweep.widthMm,
                    "In mm; by default 20, and 30 for the star. 35 touches a tenth of an atrium")
        ->check(within(5, 60));
}

void addInterferenceOptions(CLI::App& command, Interference& interference) {
    command.option_defaults()->group("Interference");
    const auto addSwitch = [&](const std::string& name, bool& on, const std::string& help) {
        command.add_flag(fmt::format("--{0},!--no-{0}", name), on,
                         fmt::format("{}; {} by default", help, on ? "on" : "off"));
    };
    addSwitch("far-field", interference.farField, "The ventricles' QRS and T waves");
    addSwitch("mains", interference.mains, "Mains hum");
    addSwitch("noise", interference.noise, "White noise");
    addSwitch("breathing", interference.breathing, "Electrodes slide with each breath");
    addSwitch("lost-contact", interference.lostContact, "Electrodes lift off the wall at times");
    command.add_option("--mains-hz", interference.mainsHz, "By default 50 or 60, by the seed")
        ->check(within(1, 499));
    command.add_option("--noise-mv", interference.noiseMv, "Its deviation; by default by the seed")
        ->check(within(0, 100));
}

void addVestOptions(CLI::App& command, SimulateOptions& options) {
    command.option_defaults()->group("Body surface");
    CLI::Option* leads =
        command
            .add_option("--bspm", options.leads,
                        "A table for 64 body-surface leads at 500 Hz, of the atrium alone")
            ->excludes("--count");
    command.add_option("--torso", options.vest.torso, "Which torso; by default the seed picks")
        ->check(within(1, standardTorsoCount))
        ->needs(leads);
    command
        .add_option("--bspm-snr", options.vest.signalToNoiseDb,
                    "Add white noise, this many dB below the atrium's signal")
        ->check(within(-20, 100))
        ->needs(leads);
    command.add_flag("--bspm-qrst", options.vest.ventricles, "Add the ventricles' QRS and T waves")
        ->needs(leads);
}

} // namespace

void addSimulateCommand(CLI::App& program, Console& console) {
    const auto [command, options] =
        addCommand(program, console, "simulate", "Make a virtual patient, with the map 'truth'",
                   "simulate --rhythm af-rotors --seconds 10 --seed 1 -o virtual.h5", runSimulate);
    PatientSettings& patient = options->patient;
    command->add_option("-o,--output", options->output, "The study to write, or a cohort's folder")
        ->required();
    command->add_option("--rhythm", options->rhythms, "For a cohort, several with commas between")
        ->delimiter(',')
        ->check(CLI::IsMember(namesOf(Rhythm{})));
    command->add_option("--seconds", patient.seconds, "Its duration")->check(within(0.1, 600));
    command->add_option("--seed", patient.seed, "Each seed is another patient")->check(seedRange());
    command->add_option("--count", options->count, "Make a cohort, with consecutive seeds")
        ->check(within(1, 100000));
    addTissueOptions(*command, *options);
    addCatheterOptions(*command, patient);
    addInterferenceOptions(*command, patient.interference);
    addVestOptions(*command, *options);
}

} // namespace atrialab
