#include "cli/ecg/commands.h"

namespace atrialab {

CLI::Option* RealEcgSource::addOptionsTo(CLI::App& command) {
    CLI::Option* option =
        ecgs.addOptionsTo(command, "--real,--data", "PTB-XL, or any folder of real ECGs");
    command.add_option("--folds", testFolds, "Of a table with folds, those to compare with")
        ->delimiter(',');
    command.add_option("--training", training,
                       "What the generator learnt from; by default the table's other folds");
    return option;
}

EcgReference RealEcgSource::read(std::uint64_t seed, Console& console, const Progress& progress,
                                 std::vector<std::string>& skipped) const {
    const auto isTested = [&](const Ecg& ecg) { return testFolds.contains(ecg.fold); };
    std::vector<Ecg> real = ecgs.read(console, progress.part(0, 0.6), &skipped);
    std::vector<Ecg> learnt;
    if (std::ranges::any_of(real, isTested)) {
        const auto others = std::stable_partition(real.begin(), real.end(), isTested);
        std::copy_if(std::move_iterator(others), std::move_iterator(real.end()),
                     std::back_inserter(learnt), [](const Ecg& ecg) { return ecg.fold != 0; });
        real.erase(others, real.end());
    }
    if (!training.empty()) {
        learnt = EcgSource{training, {.reading = ecgs.selection.reading}}.read(
            console, progress.part(0.6, 0.9), &skipped);
        std::erase_if(learnt, isTested);
    }
    progress(0.9, "Taking features");
    return {std::move(real), std::move(learnt), seed};
}

void addEcgCommands(CLI::App& program, Console& console) {
    addGenerateEcg(addModelGroup(program, "generate", "Make synthetic data",
                                 "generate ecg --class MI --count 20 -o synthetic"),
                   console);
    addTrainEcg(*program.get_subcommand("train"), console);
    addEvaluateEcg(*program.get_subcommand("evaluate"), console);
    addEcgQualityCommands(program, console);
}

} // namespace atrialab
