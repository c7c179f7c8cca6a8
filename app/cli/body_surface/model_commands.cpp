#include "bspm/recording_folder.h"
#include "bspm/training/evaluation.h"
#include "bspm/training/mechanism_trial.h"
#include "bspm/training/rhythm_training.h"
#include "bspm/training/sources.h"
#include "cli/body_surface/commands.h"
#include "cli/denoise/noise_source.h"
#include "cli/ecg/commands.h"
#include "io/hdf5/hdf5.h"

namespace atrialab {
namespace {

struct BspmModelOptions {
    Path work = "bspm-work";
    Path output;
    Path data;
    Path model;
    Path rhythmModel;
    Path labels;
    std::set<int> folds;
    LeadChoice choice;
    CohortPlan cohort = paperCohort;
    int windowsEach = 40;
    std::uint64_t seed = 1;
    Path ecgs;
    NoiseSource noise;
    int mechanismIndividuals = 0;
    bool json = false;
};

/// Of PTB-XL's folds, training takes 1 to 8 and evaluation the rest.
RealInterference realInterferenceOf(const BspmModelOptions& options, NoisePart part,
                                    Console& console) {
    RealInterference real{.noises = options.noise.read(part)};
    if (options.ecgs.empty())
        return real;
    const std::set<int> folds =
        part == NoisePart::Training ? std::set{1, 2, 3, 4, 5, 6, 7, 8} : std::set{9, 10};
    const std::vector<Ecg> ecgs = EcgSource{options.ecgs, {.folds = folds}}.read(console, {});
    withFileContext(options.ecgs, [&] { real.takeVentriclesOf(ecgs); });
    return real;
}

void addRealInterferenceOptions(CLI::App& command, BspmModelOptions& options) {
    command
        .add_option("--ecgs", options.ecgs,
                    "A folder of ECGs, of which those in AF lend their QRST")
        ->excludes("--data");
    options.noise.addOptionsTo(command);
    command.get_option("--noise")->excludes("--data");
}

struct TrainRhythmOptions {
    EcgSource data{.selection = {.folds = {1, 2, 3, 4, 5, 6, 7, 8}}};
    RhythmTraining training{.workFolder = "bspm-work"};
    Path output = "rhythm.h5";
};

void runTrainRhythm(const TrainRhythmOptions& options, Console& console) {
    checkOutput(options.output, {options.data.path});
    const Progress progress = console.progress();
    const RhythmForest model = fitRhythmForest(options.data.read(console, progress.part(0, 0.05)),
                                               options.training, progress.part(0.05, 1));
    writeRhythmForest(options.output, model);
    console.result(fmt::format("{}: a rhythm model of {}; use it with 'classify --rhythm-model'",
                               options.output.string(), model.provenance.at("summary")));
}

void runTrainBspm(const BspmModelOptions& options, Console& console) {
    checkOutput(options.output);
    const Progress progress = console.progress();
    std::vector<std::string> warnings;
    const RealInterference real = realInterferenceOf(options, NoisePart::Training, console);
    const LabelledWindows data =
        options.data.empty()
            ? simulatedWindows(loadIndividuals(options.cohort, options.work, progress.part(0, 0.7)),
                               options.windowsEach, options.seed, real)
            : labWindows(options.data, options.choice, warnings, progress.part(0, 0.7));
    const RhythmModel model =
        fitRhythmModel(data, true, options.seed, warnings, progress.part(0.7, 1));
    writeRhythmModel(options.output, model);
    console.warn(warnings);
    console.result(fmt::format("{}: a body-surface model; use it with 'classify --model'\n{}",
                               options.output.string(), trialTables(model.trials)));
}

void runEvaluateBspm(const BspmModelOptions& options, Console& console) {
    if (!options.data.empty()) {
        const std::vector<FolderRow> rows =
            classifyFolder(options.data, {options.choice, options.labels, options.folds},
                           Classifiers(options.model, options.rhythmModel), console.progress());
        for (const FolderRow& row : rows)
            if (!row.refusal.empty())
                console.warn({fmt::format("{} counts as unknown: {}", row.name, row.refusal)});
        console.result(withFileContext(options.data, [&] { return scoreFolder(rows); }),
                       options.json);
        return;
    }
    if (!options.output.empty())
        checkOutput(options.output, {options.model});
    const Progress progress = console.progress();
    const Classifiers models(options.model, options.rhythmModel);
    const RealInterference real = realInterferenceOf(options, NoisePart::Evaluation, console);
    const bool ofMechanism = options.mechanismIndividuals > 0;
    const std::vector<Individual> individuals = loadIndividuals(
        ofMechanism ? mechanismCohort(options.mechanismIndividuals) : options.cohort, options.work,
        progress.part(0, 0.5));
    std::vector<RhythmTrial> trials =
        ofMechanism
            ? evaluateMechanism(individuals, models, real, options.seed, progress.part(0.5, 1))
            : evaluateOnVariants(individuals, models.mechanism, options.seed,
                                 progress.part(0.5, 0.9));
    if (!ofMechanism)
        std::ranges::move(
            evaluateOnHardships(individuals, models.mechanism, options.seed, progress.part(0.9, 1)),
            std::back_inserter(trials));
    if (!options.output.empty())
        createHdf5(options.output, [&](const Hdf5Group& root) { writeTrials(root, trials); });
    console.result(trialTables(trials) + "All of these leads are simulated.");
}

void runBspmCohort(const BspmModelOptions& options, Console& console) {
    const Progress progress = console.progress();
    const std::vector<Individual> individuals =
        loadIndividuals(options.cohort, options.work, progress.part(0, 0.9));
    writeCohortLeads(individuals, options.output, progress.part(0.9, 1));
    console.result(fmt::format("{}: the synthetic leads of {} individuals, each on {} torsos",
                               options.output.string(), individuals.size(), standardTorsoCount));
}

void addBspmCohortOptions(CLI::App& command, BspmModelOptions& options) {
    command.add_option("--work", options.work, "A folder that keeps the simulated hearts");
    command
        .add_option("--individuals", options.cohort.counts,
                    "How many with sinus rhythm, fibrosis and rotors")
        ->delimiter(',')
        ->default_str(fmt::to_string(fmt::join(options.cohort.counts, ",")))
        ->check(within(1, 100000));
}

void addTrainBspm(CLI::App& models, Console& console) {
    const auto [command, options] =
        addCommand(models, console, "bspm",
                   "The body-surface classifier, on simulations or a lab's own recordings",
                   "train bspm --data labelled -o bspm.h5", runTrainBspm);
    options->cohort = trainingCohort;
    options->output = "bspm.h5";
    command->add_option("-o,--output", options->output, "The model to write");
    addBspmCohortOptions(*command, *options);
    command->add_option("--windows", options->windowsEach, "Of each simulated individual")
        ->check(within(1, 1000));
    command->add_option("--seed", options->seed, "For the noise, the folds and the trees")
        ->check(seedRange());
    command
        ->add_option(
            "--data", options->data,
            "Folders sinus, af-fibrosis and af-rotors, with a file or a folder for each individual")
        ->excludes("--individuals")
        ->excludes("--windows");
    addRealInterferenceOptions(*command, *options);
    addLeadOptions(*command, options->choice);
}

void addTrainRhythm(CLI::App& models, Console& console) {
    const auto [command, options] = addCommand(
        models, console, "rhythm", "The first step of 'classify', on real ECGs and simulated vests",
        "train rhythm --data ptb-xl -o rhythm.h5", runTrainRhythm);
    options->data.addOptionsTo(*command, "--data", "PTB-XL, or any folder of ECGs with rhythms")
        ->required();
    command->add_option("--folds", options->data.selection.folds, "Of a table that has folds")
        ->delimiter(',');
    command
        ->add_option("--hearts", options->training.heartsEach,
                     "To simulate of each kind of AF; sinus rhythm and flutter get a quarter")
        ->check(within(0, 1e4));
    command->add_option("--work", options->training.workFolder,
                        "A folder that keeps the simulated hearts");
    command->add_option("--seed", options->training.seed, "For the noise and the trees")
        ->check(seedRange());
    command->add_option("-o,--output", options->output, "The model to write");
}

void addEvaluateBspm(CLI::App& models, Console& console) {
    const auto [command, options] =
        addCommand(models, console, "bspm",
                   "The body-surface classifier, on the paper's cohort and its four variants",
                   "evaluate bspm --work bspm-work -o evaluation.h5", runEvaluateBspm);
    command->add_option("-o,--output", options->output, "Also write every prediction, for plots");
    command->add_option("--model", options->model, "In place of the shipped model");
    CLI::Option* data =
        command
            ->add_option("--data", options->data,
                         "Score both steps on labelled recordings, in place of the cohort")
            ->excludes("--output");
    command
        ->add_option("--labels", options->labels,
                     "A table with the columns 'file' and 'label', if none lies beside them")
        ->needs(data);
    command->add_option("--folds", options->folds, "Of a table that has folds")
        ->delimiter(',')
        ->needs(data);
    command
        ->add_flag("--json", options->json, "Only the count of each answer to each label, as JSON")
        ->needs(data);
    addRhythmModelOption(*command, options->rhythmModel);
    addLeadOptions(*command, options->choice);
    addBspmCohortOptions(*command, *options);
    CLI::Option* mechanism = command
                                 ->add_option("--mechanism", options->mechanismIndividuals,
                                              "In place of the cohort, this many individuals in "
                                              "AF, with 10 dB of noise in each lead")
                                 ->check(within(2, 100000))
                                 ->default_str("")
                                 ->excludes(data)
                                 ->excludes("--individuals");
    addRealInterferenceOptions(*command, *options);
    for (const char* flag : {"--ecgs", "--noise"})
        command->get_option(flag)->needs(mechanism);
    command->add_option("--seed", options->seed, "For the noise, the split and the trees")
        ->check(seedRange());
}

} // namespace

void addBodySurfaceModelCommands(CLI::App& program, Console& console) {
    addTrainBspm(*program.get_subcommand("train"), console);
    addTrainRhythm(*program.get_subcommand("train"), console);
    addEvaluateBspm(*program.get_subcommand("evaluate"), console);
    const auto [command, options] =
        addCommand(program, console, "bspm-cohort",
                   "Write the body-surface paper's cohort: 52 individuals on ten torsos",
                   "bspm-cohort -o cohort", runBspmCohort);
    command
        ->add_option("-o,--output", options->output,
                     "The folder to fill, as 'train bspm --data' reads it")
        ->required();
    addBspmCohortOptions(*command, *options);
}

} // namespace atrialab
