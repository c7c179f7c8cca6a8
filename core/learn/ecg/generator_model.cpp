#include "learn/ecg/generator_model.h"

#include "base/parallel.h"
#include "io/shipped_models.h"
#include "learn/ecg/generator.h"

#include <mutex>

namespace atrialab {
namespace {

constexpr const char* generatorArchitecture = "ecg-s4-diffusion-1";
constexpr Index ecgsPerTask = 20;

Ecg finishedEcg(const EcgParts& parts, const EcgOrder& order, Index number) {
    return {.millivolts = parts.millivolts(),
            .name =
                fmt::format("synthetic_{}_s{}_{:04}", nameOf(order.diagnosis), order.seed, number),
            .origin = Origin::Synthetic,
            .diagnosis = order.diagnosis,
            .fibrillating = parts.rhythm.irregular,
            .provenance = {{"seed", std::to_string(order.seed)},
                           {"number", std::to_string(number)},
                           {"rhythm", parts.rhythm.irregular ? "irregular" : "regular"},
                           {"heart_rate_bpm", fmt::format("{:.0f}", parts.rhythm.beatsPerMinute())},
                           {"sampler_steps", std::to_string(order.samplerSteps)},
                           {"guidance", fmt::to_string(order.guidance)}}};
}

std::vector<Ecg> sampleEcgs(const GeneratorModel& model, const EcgOrder& order, Span numbers) {
    std::vector<Random> randoms;
    std::vector<EcgParts> parts;
    for (Index number = numbers.first; number < numbers.end; ++number) {
        Random& random = randoms.emplace_back(order.seed, number * ecgClassCount +
                                                              static_cast<Index>(order.diagnosis));
        const EcgRhythm rhythm = model.rhythms.draw(order.diagnosis, order.rhythm, random);
        parts.push_back({order.diagnosis, rhythm, drawBeatTimes(rhythm, random)});
    }
    model.stages.at(EcgStage::Beat).sample(parts, randoms, order.samplerSteps, order.guidance);
    for (EcgParts& each : parts) {
        each.limitWander();
        each.addGuide();
    }
    model.stages.at(EcgStage::Trace).sample(parts, randoms, order.samplerSteps, 1);
    std::vector<Ecg> ecgs;
    for (Index index = 0; index < numbers.size(); ++index)
        ecgs.push_back(finishedEcg(parts[index], order, numbers.first + index));
    return ecgs;
}

} // namespace

GeneratorModel::GeneratorModel(const std::map<EcgStage, StageSettings>& settings,
                               std::uint64_t seed) {
    for (const EcgStage stage : ecgStages) {
        checkSettings(settings.at(stage));
        Random random(seed, static_cast<std::uint64_t>(stage));
        stages.try_emplace(stage, stage, settings.at(stage), random);
        noteSettings(settings.at(stage), stage, provenance);
    }
}

GeneratorModel GeneratorModel::read(const Path& path) {
    const Provenance noted = readModel(path, {generatorArchitecture}).provenance;
    std::map<EcgStage, StageSettings> settings;
    for (const EcgStage stage : ecgStages)
        settings[stage] = withFileContext(path, [&] { return settingsNotedIn(noted, stage); });
    GeneratorModel model(settings, 0);
    const Weights weights = readModel(path, model.file()).weights;
    model.provenance = noted;
    model.rhythms.table = toFrames(weights.at("rhythms"));
    for (auto& [stage, diffusion] : model.stages) {
        diffusion.network = weightsUnder(nameOf(stage) + ".network.", weights);
        diffusion.gaussian = weightsUnder(nameOf(stage) + ".gaussian.", weights);
    }
    return model;
}

void GeneratorModel::fitTo(const std::vector<EcgParts>& examples) {
    std::vector<std::pair<EcgClass, EcgRhythm>> each;
    each.reserve(examples.size());
    for (const EcgParts& parts : examples)
        each.emplace_back(parts.diagnosis, parts.rhythm);
    rhythms = EcgRhythmModel::fittedTo(each);
    for (auto& [stage, diffusion] : stages)
        diffusion.fitGaussian(examples);
}

ModelFile GeneratorModel::file() const {
    ModelFile model{generatorArchitecture, {{"rhythms", toTensor(rhythms.table)}}, provenance};
    for (const auto& [stage, diffusion] : stages) {
        addWeightsUnder(nameOf(stage) + ".network.", diffusion.network, model.weights);
        addWeightsUnder(nameOf(stage) + ".gaussian.", diffusion.gaussian, model.weights);
    }
    return model;
}

std::vector<Ecg> GeneratorModel::sample(const std::vector<EcgOrder>& orders,
                                        const Progress& progress) const {
    std::vector<std::pair<const EcgOrder*, Span>> tasks;
    for (const EcgOrder& order : orders) {
        if (!rhythms.knows(order.diagnosis))
            throw Error("this generator was trained without the class {}", nameOf(order.diagnosis));
        const Index end = order.firstNumber + order.count;
        for (Index first = order.firstNumber; first < end; first += ecgsPerTask)
            tasks.emplace_back(&order, Span{first, std::min(first + ecgsPerTask, end)});
    }
    std::vector<std::vector<Ecg>> batches(tasks.size());
    std::mutex reporting;
    double done = 0;
    parallelFor(std::ssize(tasks), [&](Index task) {
        batches[task] = sampleEcgs(*this, *tasks[task].first, tasks[task].second);
        const std::scoped_lock alone(reporting);
        progress(++done / static_cast<double>(tasks.size()), "Generating ECGs");
    });
    std::vector<Ecg> ecgs;
    for (std::vector<Ecg>& batch : batches)
        std::ranges::move(batch, std::back_inserter(ecgs));
    return ecgs;
}

std::vector<Ecg> generateEcgs(const std::vector<EcgOrder>& orders, const Path& model,
                              const Progress& progress) {
    const Path path = model.empty() ? shippedModel("ecg.h5") : model;
    std::vector<Ecg> ecgs = GeneratorModel::read(path).sample(orders, progress);
    const std::string fingerprint = fingerprintOf(path);
    for (Ecg& ecg : ecgs)
        ecg.provenance["model"] = fingerprint;
    return ecgs;
}

std::vector<Ecg> sampleUntrainedGenerator(const std::vector<EcgParts>& examples,
                                          const std::vector<EcgOrder>& orders) {
    const StageSettings least{.diffusionSteps = 2,
                              .residualLayers = 1,
                              .residualChannels = 4,
                              .skipChannels = 4,
                              .patch = 8};
    GeneratorModel model({{EcgStage::Beat, least}, {EcgStage::Trace, least}}, 0);
    model.fitTo(examples);
    return model.sample(orders, {});
}

} // namespace atrialab
