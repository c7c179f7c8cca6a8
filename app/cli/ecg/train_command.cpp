#include "cli/ecg/commands.h"
#include "learn/ecg/generator.h"

namespace atrialab {
namespace {

struct TrainEcgOptions {
    EcgSource data{.selection = {.folds = {1, 2, 3, 4, 5, 6, 7, 8}}};
    Path rare;
    GeneratorPreset preset = GeneratorPreset::Cpu;
    std::map<std::string, std::vector<double>> changes; ///< To the preset, by the setting's name.
    GeneratorTraining training{.workFolder = "ecg-work"};
    Path output = "ecg.h5";
};

StageSettings chosenSettings(const TrainEcgOptions& options, EcgStage stage) {
    StageSettings settings = settingsOf(options.preset, stage);
    forEachStageSetting([&]<typename Value>(const SettingRule& rule, Value StageSettings::*member) {
        if (const std::vector<double>& given = options.changes.at(rule.name); !given.empty())
            settings.*member =
                static_cast<Value>(stage == EcgStage::Beat ? given.front() : given.back());
    });
    checkSettings(settings);
    return settings;
}

void runTrainEcg(const TrainEcgOptions& options, Console& console) {
    checkOutput(options.output, {options.data.path});
    GeneratorTraining training = options.training;
    for (const EcgStage stage : ecgStages)
        training.settings[stage] = chosenSettings(options, stage);
    const Progress progress = console.progress();
    std::vector<Ecg> ecgs = options.data.read(console, progress.part(0, 0.02));
    std::vector<Ecg> rare;
    if (!options.rare.empty())
        rare = EcgSource{options.rare, options.data.selection}.read(console,
                                                                    progress.part(0.02, 0.03));
    const std::size_t read = ecgs.size() + rare.size();
    progress(0.03, "Finding beats");
    TrainingParts parts = partsOf(std::exchange(ecgs, {}), std::exchange(rare, {}));
    const std::size_t used = parts.examples.size();
    trainEcgGenerator(training, std::move(parts), options.output, progress.part(0.03, 1));
    console.result(fmt::format(
        "Trained on {} of {} ECGs; the others have no label, or more than two kinds of beat.\n{}",
        used, read,
        training.only
            ? "Once both stages are done, run this without --only to write the weights."
            : options.output.string() + ": use these weights with 'generate ecg --model'"));
}

void addStageSettingOptions(CLI::App& command, TrainEcgOptions& options) {
    forEachStageSetting([&]<typename Value>(const SettingRule& rule, Value StageSettings::*member) {
        CLI::Option* option =
            command
                .add_option(fmt::format("--{}", rule.name), options.changes[rule.name], rule.help)
                ->expected(1, 2)
                ->delimiter(',')
                ->check(within(rule.least, rule.most))
                ->default_str(fmt::format("{},{}", settingsOf({}, EcgStage::Beat).*member,
                                          settingsOf({}, EcgStage::Trace).*member))
                ->type_name(std::is_integral_v<Value> ? "INT" : "FLOAT")
                ->group("Changes to the preset: one value for both stages, or BEAT,TRACE");
        if (std::is_integral_v<Value>)
            option->check(CLI::TypeValidator<int>(""));
    });
}

} // namespace

void addTrainEcg(CLI::App& train, Console& console) {
    const auto [command, options] =
        addCommand(train, console, "ecg", "The generator of 12-lead ECGs",
                   "train ecg --data ptb-xl -o our-ecg.h5", runTrainEcg);
    options->data.addOptionsTo(*command, "--data", "PTB-XL, or any folder of ECGs with classes")
        ->required();
    command->add_option("--folds", options->data.selection.folds, "Of a table that has folds")
        ->delimiter(',');
    command->add_option("--rare", options->rare,
                        "More ECGs, which teach rare statements but not how often those occur");
    command->add_option("--from", options->training.start, "Weights to go on from");
    command->add_option("-o,--output", options->output, "Where to write the weights");
    command->add_option("--work", options->training.workFolder, "A folder for the checkpoints");
    command->add_option("--seed", options->training.seed, "For the first weights and the noise")
        ->check(seedRange());
    addChoice<EcgStage>(*command, "--only", options->training.only,
                        "Go on with one stage alone, and write no weights");
    addChoice<GeneratorPreset>(*command, "--preset", options->preset,
                               "The shipped configuration, or the paper's best");
    addStageSettingOptions(*command, *options);
}

} // namespace atrialab
