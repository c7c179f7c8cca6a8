#include "cli/commands.h"
#include "learn/fibmap/electrograms/mapping.h"
#include "learn/fibmap/electrograms/training.h"
#include "learn/fibmap/fibmap.h"
#include "learn/fibmap/training.h"

namespace atrialab {
namespace {

struct TrainOptions {
    FibMapTraining training{.workFolder = "fibmap-work"};
    Path output = "fibmap.h5";
    std::string input = "waveforms";
    const CLI::App* command = nullptr;
};

/// With the shipped weights' settings for what was not given.
FibMapTraining electrogramTrainingOf(const TrainOptions& options) {
    FibMapTraining training = options.training;
    if (!training.data.empty())
        throw CLI::ValidationError("--data", "learning from electrograms needs the tissue's own "
                                             "activation, which only virtual patients have");
    const auto given = [&](const char* flag) { return options.command->count(flag) > 0; };
    training.patients = given("--patients") ? training.patients : 260;
    training.seconds = given("--seconds") ? training.seconds : 4;
    training.steps = given("--steps") ? training.steps : 24000;
    if (training.firstModel == "shipped")
        training.firstModel = shippedElectrogramModelPath();
    return training;
}

void runTrainFibMap(const TrainOptions& options, Console& console) {
    checkOutput(options.output);
    FibMapTraining training = options.training;
    if (training.firstModel == "shipped")
        training.firstModel = shippedFibMapPath();
    std::string heldOut;
    if (options.input == "electrograms")
        trainOnElectrograms(electrogramTrainingOf(options), options.output, console.progress());
    else
        heldOut = trainFibMap(training, options.output, console.progress());
    console.result(fmt::format("{}: FibMap's weights; use them with 'impute --model'{}{}",
                               options.output.string(), heldOut.empty() ? "" : "\n", heldOut));
}

} // namespace

void addTrainCommand(CLI::App& program, Console& console) {
    const std::string example = "train fibmap --work fibmap-work -o fibmap.h5";
    CLI::App& models =
        addModelGroup(program, "train", "Train a model; run it again to resume", example);
    const auto [command, options] =
        addCommand(models, console, "fibmap", "FibMap, on virtual patients or a lab's own", example,
                   runTrainFibMap);
    FibMapTraining& training = options->training;
    command->add_option("-o,--output", options->output, "The weights to write");
    command->add_option("--work", training.workFolder,
                        "A folder for the patients and the checkpoint");
    command->add_option("--patients", training.patients, "How many to simulate")
        ->check(within(1, 100000));
    command->add_option("--seconds", training.seconds, "The duration of each")
        ->check(within(2, 600));
    command->add_option("--steps", training.steps, "Steps of four examples")->check(within(1, 1e7));
    command->add_option("--seed", training.seed, "For the first weights and the examples")
        ->check(seedRange());
    command
        ->add_option(
            "--data", training.data,
            "A folder of whole-atrium studies; a study, or a folder of studies, for each patient")
        ->excludes("--patients")
        ->excludes("--seconds");
    command->add_option("--from", training.firstModel, "Weights to go on from, or 'shipped'");
    options->command = command;
    command
        ->add_option("--input", options->input,
                     "Which network: for potentials and other waveforms, or for raw electrograms")
        ->check(CLI::IsMember({"waveforms", "electrograms"}));
    command
        ->add_option("--encoder-steps", training.encoderSteps,
                     "For electrograms: the encoder's, before the others")
        ->check(within(1, 1e7));
    command->add_option("--noise", training.noise,
                        "For electrograms: recordings of drift and electrode motion to add");
    addDeviceOption(*command, training.device);
}

} // namespace atrialab
