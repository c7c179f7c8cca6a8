#include "base/parallel.h"
#include "base/version.h"
#include "learn/ecg/generator.h"
#include "learn/ecg/generator_model.h"
#include "learn/trainer.h"

#include <atomic>
#include <bit>

namespace atrialab {
namespace {

constexpr Index firstSnapshotStep = 50;

/// The checksum keeps a run from resuming on other data.
std::string examplesInWords(const std::vector<EcgParts>& examples) {
    double checksum = 0;
    for (const EcgParts& parts : examples)
        checksum +=
            parts.profile.rhythm.interval * static_cast<double>(1 + parts.profile.classes.size() +
                                                                parts.profile.statements.count());
    return fmt::format("{} ECGs ({:.7g})", examples.size(), checksum);
}

ModelFile stageFile(const GeneratorModel& model, EcgStage stage) {
    ModelFile file{"ecg-stage-1", model.stages.at(stage).network, model.provenance};
    // A run may be made longer, and the other stage is not this one's concern.
    std::erase_if(file.provenance, [&](const auto& entry) {
        return entry.first.ends_with(".steps") || (entry.first.find('.') != std::string::npos &&
                                                   !entry.first.starts_with(nameOf(stage)));
    });
    return file;
}

Path snapshotPath(const GeneratorTraining& training, EcgStage stage, Index step) {
    return training.workFolder / "stages" / fmt::format("{}-{}.h5", nameOf(stage), step);
}

/// An example with a rare statement, up to three times.
std::vector<const EcgParts*> withRareRepeated(std::vector<const EcgParts*> examples) {
    std::array<std::size_t, statementCount> counts{};
    for (const EcgParts* example : examples)
        for (std::size_t statement = 0; statement < statementCount; ++statement)
            counts.at(statement) += example->profile.statements[statement] ? 1 : 0;
    const std::size_t total = examples.size();
    for (std::size_t index = 0; index < total; ++index) {
        std::size_t rarest = total;
        for (std::size_t statement = 0; statement < statementCount; ++statement)
            if (examples[index]->profile.statements[statement])
                rarest = std::min(rarest, counts.at(statement));
        for (const std::size_t oneIn : {40, 150})
            if (rarest * oneIn < total)
                examples.push_back(examples[index]);
    }
    return examples;
}

/// Each matrix takes what another model has of it. What is new in one starts small.
void startFrom(const GeneratorModel& earlier, GeneratorModel& model) {
    for (auto& [stage, diffusion] : model.stages) {
        for (const auto& [name, known] : earlier.stages.at(stage).network) {
            if (!diffusion.network.contains(name))
                continue;
            const torch::Tensor& matrix = diffusion.network.at(name);
            const Index rows = std::min(matrix.size(0), known.size(0));
            const Index columns = std::min(matrix.size(1), known.size(1));
            matrix.mul_(0.3)
                .slice(0, 0, rows)
                .slice(1, 0, columns)
                .copy_(known.slice(0, 0, rows).slice(1, 0, columns));
        }
    }
}

void trainStage(GeneratorModel& model, EcgStage stage, const GeneratorTraining& training,
                const TrainingParts& parts, const Progress& progress) {
    std::vector<EcgParts> spare;
    const std::vector<const EcgParts*> examples =
        withRareRepeated(examplesFor(stage, parts, spare));
    const StageSettings& settings = training.settings.at(stage);
    const Diffusion& diffusion = model.stages.at(stage);
    ModelFile file = stageFile(model, stage);
    const Index shares = std::min(2, settings.batchSize);
    const TrainingPlan plan{training.workFolder / "stages" / (nameOf(stage) + "-checkpoint.h5"),
                            settings.steps, shares, settings.learningRate};
    std::atomic<Index> stepsTaken = 0;
    const auto lossOf = [&](const Weights& weights, Index step, Index share) {
        stepsTaken = step + 1;
        Random random(training.seed, 2 * (1 + step * shares + share) + static_cast<Index>(stage));
        std::vector<const EcgParts*> batch((settings.batchSize + share) / shares);
        for (const EcgParts*& example : batch)
            example = examples[random.below(std::ssize(examples))];
        return diffusion.loss(weights, batch, random);
    };
    train(file, plan, lossOf, Progress([&](double fraction, const std::string& words) {
              if (stepsTaken % firstSnapshotStep == 0 &&
                  std::has_single_bit(static_cast<std::size_t>(stepsTaken / firstSnapshotStep)))
                  writeModel(snapshotPath(training, stage, stepsTaken), file);
              progress(fraction, fmt::format("{} ({})", words, nameOf(stage)));
          }));
}

/// Joins the stages' snapshots of each step.
void writeSnapshots(GeneratorModel model, const GeneratorTraining& training) {
    for (Index step = firstSnapshotStep;; step *= 2) {
        for (const EcgStage stage : ecgStages) {
            const Path path = snapshotPath(training, stage, step);
            if (!std::filesystem::exists(path))
                return;
            model.stages.at(stage).network = readModel(path, stageFile(model, stage)).weights;
        }
        model.provenance["snapshot"] = std::to_string(step);
        writeModel(training.workFolder / fmt::format("step-{}.h5", step), model.file());
    }
}

} // namespace

void trainEcgGenerator(const GeneratorTraining& training, TrainingParts parts, const Path& output,
                       const Progress& progress) {
    GeneratorModel model(training.settings, training.seed);
    std::vector<EcgParts>& examples = parts.examples;
    if (examples.size() < 10)
        throw Error(
            "only {} of the ECGs have a class and at most two kinds of beat, and training "
            "needs at least 10; give the classes in a table with the columns 'file' and 'label'",
            examples.size());
    if (training.only != EcgStage::Beat)
        parallelFor(std::ssize(examples),
                    [&](Index index) { examples[index].addGuide(parts.recorder); });
    model.fitTo(parts, training.seed);
    if (!training.start.empty()) {
        startFrom(GeneratorModel::read(training.start), model);
        model.provenance["start"] = fingerprintOf(training.start);
    }
    model.provenance.insert({{"version", programVersion()},
                             {"seed", std::to_string(training.seed)},
                             {"data", examplesInWords(examples)}});
    std::filesystem::create_directories(training.workFolder / "stages");
    const ModelFile untrained{model.file().architecture, copyOf(model.file().weights),
                              model.provenance};

    if (training.only) {
        trainStage(model, *training.only, training, parts, progress);
    } else {
        trainStage(model, EcgStage::Beat, training, parts, progress.part(0, 0.5));
        trainStage(model, EcgStage::Trace, training, parts, progress.part(0.5, 1));
        writeModel(output, model.file());
        writeModel(training.workFolder / "step-0.h5", untrained);
        writeSnapshots(model, training);
    }
}

} // namespace atrialab
