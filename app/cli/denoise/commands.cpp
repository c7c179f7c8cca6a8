#include "cli/denoise/noise_source.h"
#include "cli/file/reading_options.h"
#include "denoise/duration_trials.h"
#include "denoise/portable_model.h"
#include "jobs/denoise_folder.h"
#include "learn/denoiser/denoiser_model.h"

namespace atrialab {
namespace {

/// A lab's own beats, if `path` is given.
struct BeatSource {
    Path path;
    ReadOptions reading;

    void addOptionsTo(CLI::App& command) {
        command.add_option(
            "--data", path,
            "A folder of clean beats or channels; a file, or a folder, for each patient");
        addReadingOptions(command, reading);
    }

    std::vector<PatientBeats> read(Console& console) const {
        if (path.empty())
            return {};
        std::vector<std::string> warnings;
        std::vector<PatientBeats> patients = readPatientBeats(path, reading, warnings);
        console.warn(warnings);
        return patients;
    }
};

struct TrainDenoiserOptions {
    DenoiserTraining training{.workFolder = "denoiser-work", .beta = 0.1};
    std::optional<Index> steps;
    BeatSource data;
    NoiseSource noise;
    Path output = "denoiser.h5";
};

struct EvaluateDenoiserOptions {
    BeatSource data;
    NoiseSource noise;
    Path model;
    NoiseTrial trial;
};

struct DenoiseOptions : DenoiseRequest {
    bool summaryOnly = false;
};

void runDenoise(const DenoiseOptions& options, Console& console) {
    const DenoiseResult result =
        (options.summaryOnly ? summariseMapFolder : denoiseFile)(options, console.progress());
    console.warn(result.warnings);
    console.result(result.summary);
}

void runTrainDenoiser(const TrainDenoiserOptions& options, Console& console) {
    checkOutput(options.output, {options.data.path, options.noise.path});
    DenoiserTraining training = options.training;
    training.patients = options.data.read(console);
    training.noises = options.noise.read(NoisePart::Training);
    if (training.firstModel == "shipped" ||
        (training.firstModel.empty() && !training.patients.empty() &&
         training.form != VaeForm::Paper))
        training.firstModel = shippedDenoiserPath();
    training.steps = options.steps.value_or(training.firstModel.empty() ? 12000 : 500);
    const std::string heldOut =
        trainDenoiser(std::move(training), options.output, console.progress());
    console.result(fmt::format("{}: the denoiser's weights; use them with 'denoise --model'\n{}",
                               options.output.string(), heldOut));
}

void runEvaluateDenoiser(const EvaluateDenoiserOptions& options, Console& console) {
    const WindowModel model = loadDenoiser(options.model).model;
    const std::vector<PatientBeats> patients = options.data.read(console);
    const std::vector<RecordedNoise> noises = options.noise.read(NoisePart::Evaluation);
    const Progress progress = console.progress();
    const std::string tables =
        evaluationTables(patients, model, loadDenoiser(shippedPaperDenoiserPath()).model,
                         options.trial, progress.part(0, 0.5));
    console.result(tables + "\n" +
                   durationTable(patients, noises, model, options.trial, progress.part(0.5, 1)));
}

void addDenoiserModelOption(CLI::App& command, Path& model) {
    command.add_option("--model", model,
                       "Weights from 'train denoiser', or 'paper' for the paper's beta-VAE; by "
                       "default the shipped ones");
}

void addDenoiseCommand(CLI::App& program, Console& console) {
    const auto [command, request] = addCommand(
        program, console, "denoise", "Denoise monophasic action potentials, and measure each beat",
        "denoise maps.csv -o clean.csv", runDenoise);
    command
        ->add_option("path", request->input, "Signals in any format; a channel is one beat or many")
        ->required();
    command
        ->add_option("-o,--output", request->output,
                     "Signals as .csv, .edf or .hea; OUT.beats.csv, .marks.csv, .summary.csv and "
                     ".about.txt go beside them")
        ->required();
    command->add_option("--recording", request->recording,
                        "The recording to denoise; by default the first");
    command->add_flag("--force", request->force, "Also denoise what is not like a MAP");
    command
        ->add_option("--apd", request->moreLevels,
                     "Further levels of repolarisation in percent, such as 20,80")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->check(within(5, 99));
    addChoice<PacingProtocol>(
        *command, "--protocol", request->protocol,
        "Which beats make the restitution curve; by default what the cycles show");
    CLI::Option* corrections = command->add_option(
        "--corrections", request->corrections,
        "More corrected or rejected beats, beyond those in PATH.corrections.csv");
    command->add_flag("--uncorrected", request->uncorrected, "Apply no corrections")
        ->excludes(corrections);
    command->add_flag("--summary", request->summaryOnly,
                      "Write only one table, with a row for each MAP channel of each recording in "
                      "the folder PATH");
    addDenoiserModelOption(*command, request->model);
    addReadingOptions(*command, request->reading);
}

void addTrainDenoiser(CLI::App& models, Console& console) {
    const auto [command, options] = addCommand(
        models, console, "denoiser", "The MAP denoiser, on simulated beats or also a lab's own",
        "train denoiser --data beats -o our-denoiser.h5", runTrainDenoiser);
    DenoiserTraining& training = options->training;
    command->add_option("-o,--output", options->output, "Where to write the weights");
    command->add_option("--work", training.workFolder, "A folder for the checkpoint");
    addChoice<VaeForm>(*command, "--form", training.form,
                       "With skip connections (the default), or as in the paper");
    command
        ->add_option("--steps", options->steps,
                     "Steps of 128 beats; by default 12000, or 500 from trained weights")
        ->check(within(1, 1e7));
    command->add_option("--beta", training.beta, "The weight of the KL divergence")
        ->check(within(0, 1000));
    command
        ->add_option("--seed", training.seed,
                     "For the first weights, the beats and who is held out")
        ->check(seedRange());
    command->add_option("--from", training.firstModel,
                        "Weights to go on from, or 'shipped', the default with --data");
    options->noise.addOptionsTo(*command);
    options->data.addOptionsTo(*command);
}

void addEvaluateDenoiser(CLI::App& models, Console& console) {
    const auto [command, options] =
        addCommand(models, console, "denoiser",
                   "The MAP denoiser against a Butterworth filter, under added noise",
                   "evaluate denoiser --data beats", runEvaluateDenoiser);
    addDenoiserModelOption(*command, options->model);
    command->add_option("--draws", options->trial.draws, "How often each beat gets new noise")
        ->check(within(1, 100));
    command->add_option("--seed", options->trial.seed, "For the noise")->check(seedRange());
    options->noise.addOptionsTo(*command);
    options->data.addOptionsTo(*command);
}

} // namespace

void addDenoiserCommands(CLI::App& program, Console& console) {
    addDenoiseCommand(program, console);
    addTrainDenoiser(*program.get_subcommand("train"), console);
    addEvaluateDenoiser(*program.get_subcommand("evaluate"), console);
}

} // namespace atrialab
