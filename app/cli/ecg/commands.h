#pragma once

#include "cli/file/reading_options.h"
#include "ecg/ecg_folder.h"
#include "ecg/metrics/comparison.h"

namespace atrialab {

/// ECGs that a command reads.
struct EcgSource {
    Path path;
    EcgSelection selection;

    std::vector<Ecg> read(Console& console, const Progress& progress,
                          std::vector<std::string>* warnings = nullptr) const {
        EcgFolder folder = readEcgs(path, selection, progress);
        console.warn(folder.warnings);
        if (warnings != nullptr)
            std::ranges::move(folder.warnings, std::back_inserter(*warnings));
        return std::move(folder.ecgs);
    }

    /// `flag` for the path, and those that say how to read it.
    CLI::Option* addOptionsTo(CLI::App& command, const std::string& flag, const std::string& help) {
        CLI::Option* option = command.add_option(flag, path, help);
        command.add_option("--labels", selection.labelTable,
                           "A table with the columns 'file' and 'label', if none lies beside them");
        addReadingOptions(command, selection.reading);
        return option;
    }
};

/// Real ECGs to compare with, and those that the generator learnt from.
struct RealEcgSource {
    EcgSource ecgs;
    std::set<int> testFolds{9, 10};
    Path training;

    CLI::Option* addOptionsTo(CLI::App& command);
    EcgReference read(std::uint64_t seed, Console& console, const Progress& progress,
                      std::vector<std::string>& skipped) const;
};

inline void addEcgGeneratorOption(CLI::App& command, Path& model) {
    command.add_option("--model", model, "Weights from 'train ecg'; by default the shipped ones");
}

inline void addEcgEvaluatorOption(CLI::App& command, Path& model) {
    command.add_option("--evaluator", model,
                       "Weights from 'train ecg-evaluator'; by default the shipped ones");
}

struct EcgOrder;
void addEcgSamplerOptions(CLI::App& command, EcgOrder& order);

void addGenerateEcg(CLI::App& generate, Console& console);
void addTrainEcg(CLI::App& train, Console& console);
void addEvaluateEcg(CLI::App& evaluate, Console& console);

/// `score`, and the evaluator's parts of `generate`, `train` and `evaluate`.
void addEcgQualityCommands(CLI::App& program, Console& console);

} // namespace atrialab
