#include "learn/trainer.h"

#include "base/statistics.h"
#include "learn/optimiser.h"

namespace atrialab {
namespace {

constexpr Index stepsPerCheckpoint = 50;

/// Shares its tensors with the model and the optimiser.
ModelFile checkpointOf(const ModelFile& model, Optimiser& optimiser) {
    ModelFile checkpoint = model;
    for (const auto& [name, matrix] : optimiser.state())
        checkpoint.weights["optimiser." + name] = matrix;
    return checkpoint;
}

void resume(const ModelFile& checkpoint, const Path& path) {
    const ModelFile saved = readModel(path, checkpoint);
    for (const auto& [key, value] : checkpoint.provenance)
        if (!saved.provenance.contains(key) || saved.provenance.at(key) != value)
            throw Error(
                "{}: this checkpoint is from a run with another '{}'; use the same settings "
                "or another work folder",
                path.string(), key);
    for (const auto& [name, matrix] : checkpoint.weights)
        matrix.detach().copy_(saved.weights.at(name));
}

} // namespace

Index stepsLeft(const TrainingPlan& plan) {
    if (!std::filesystem::exists(plan.checkpoint))
        return plan.steps;
    const std::string steps = "optimiser.steps";
    const ModelFile counter{architectureOf(plan.checkpoint), {{steps, torch::zeros({1, 1})}}};
    return plan.steps - readModel(plan.checkpoint, counter).weights.at(steps).item<Index>();
}

void train(ModelFile& model, const TrainingPlan& plan, const ExampleLoss& lossOf,
           const Progress& progress) {
    Optimiser optimiser(model.weights);
    const ModelFile checkpoint = checkpointOf(model, optimiser);
    if (std::filesystem::exists(plan.checkpoint))
        resume(checkpoint, plan.checkpoint);

    const auto total = static_cast<double>(plan.steps);
    Mean recentLoss;
    auto step = optimiser.state().at("steps").item<Index>();
    while (step < plan.steps) {
        const auto done = static_cast<double>(step);
        const double rate = plan.rate * std::min({(done + 1) / 40, 1.0, 2 * (1 - done / total)});
        recentLoss.add(optimiser.step(
            model.weights, plan.examplesPerStep,
            [&](Index example) { return lossOf(model.weights, step, example); },
            [&](const std::string& /*name*/) { return rate; }));
        ++step;
        if (step % stepsPerCheckpoint == 0 || step == plan.steps) {
            writeModel(plan.checkpoint, checkpoint);
            progress((done + 1) / total,
                     fmt::format("Training: step {}, loss {:.3f}", step, recentLoss.value()));
            recentLoss = {};
        }
    }
    model.provenance["steps"] = std::to_string(step);
}

} // namespace atrialab
