#include "base/parallel.h"
#include "base/version.h"
#include "learn/ecg/generator.h"
#include "learn/ecg/generator_model.h"
#include "learn/trainer.h"

#include <atomic>
#include <bit>
#include <utility>

namespace atrialab {
namespace {

constexpr Index firstSnapshotStep = 50;

/// The checksum keeps a run from resuming on other data.
std::string examplesInWords(const std::vector<EcgParts>& examples) {
    double checksum = 0;
    for (const EcgParts& parts : examples)
        checksum += parts.rhythm.interval * (1 + static_cast<int>(parts.diagnosis));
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

void trainStage(GeneratorModel& model, EcgStage stage, const GeneratorTraining& training,
                const std::vector<EcgParts>& examples, const Progress& progress) {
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
            example = &examples[random.below(std::ssize(examples))];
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

Index trainEcgGenerator(const GeneratorTraining& training, std::vector<Ecg> ecgs,
                        const Path& output, const Progress& progress) {
    GeneratorModel model(training.settings, training.seed);
    progress(0, "Finding beats");
    std::vector<EcgParts> examples = partsOf(std::exchange(ecgs, {}));
    if (examples.size() < 10)
        throw Error(
            "only {} of the ECGs have one class and one kind of beat, and training needs at "
            "least 10; give the classes in a table with the columns 'file' and 'label'",
            examples.size());
    if (training.only != EcgStage::Beat)
        parallelFor(std::ssize(examples), [&](Index index) { examples[index].addGuide(); });
    model.fitTo(examples);
    model.provenance.insert({{"version", programVersion()},
                             {"seed", std::to_string(training.seed)},
                             {"data", examplesInWords(examples)}});
    std::filesystem::create_directories(training.workFolder / "stages");
    const ModelFile untrained{model.file().architecture, copyOf(model.file().weights),
                              model.provenance};

    if (training.only) {
        trainStage(model, *training.only, training, examples, progress);
    } else {
        trainStage(model, EcgStage::Beat, training, examples, progress.part(0, 0.5));
        trainStage(model, EcgStage::Trace, training, examples, progress.part(0.5, 1));
        writeModel(output, model.file());
        writeModel(training.workFolder / "step-0.h5", untrained);
        writeSnapshots(model, training);
    }
    return std::ssize(examples);
}

} // namespace atrialab
