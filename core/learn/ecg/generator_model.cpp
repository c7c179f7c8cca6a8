#include "learn/ecg/generator_model.h"

#include "base/fingerprint.h"
#include "base/parallel.h"
#include "ecg/synthesis/flutter_waves.h"
#include "ecg/synthesis/rhythm_quantiles.h"
#include "io/shipped_models.h"
#include "learn/ecg/generator.h"

#include <mutex>

namespace atrialab {
namespace {

constexpr const char* generatorArchitecture = "ecg-s4-diffusion-2";
constexpr const char* firstGeneratorArchitecture = "ecg-s4-diffusion-1";
constexpr Index ecgsPerTask = 20;

Ecg finishedEcg(const EcgParts& parts, const Signal& recorder, const EcgOrder& order,
                Index number) {
    const EcgProfile& profile = parts.profile;
    Ecg ecg{
        .millivolts = parts.millivolts(recorder),
        .name = fmt::format("synthetic_{}_s{}_{:04}", order.wish.name(), order.seed, number),
        .origin = Origin::Synthetic,
        .fibrillating = profile.rhythm.irregular,
        .provenance = {{"seed", std::to_string(order.seed)},
                       {"number", std::to_string(number)},
                       {"rhythm", profile.rhythm.irregular ? "irregular" : "regular"},
                       {"heart_rate_bpm", fmt::format("{:.0f}", profile.rhythm.beatsPerMinute())},
                       {"sampler_steps", std::to_string(order.samplerSteps)},
                       {"guidance", fmt::to_string(order.chosenGuidance())}},
        .statements = profile.statements,
        .ageYears = profile.ageYears,
        .sex = profile.sex,
        .beats = profile.beatLabels()};
    if (profile.classes.size() == 1)
        ecg.diagnosis = *profile.classes.begin();
    else
        for (const EcgClass diagnosis : profile.classes)
            ecg.provenance["classes"] +=
                (diagnosis == *profile.classes.begin() ? "" : " ") + nameOf(diagnosis);
    return ecg;
}

void addUnusualBeats(const Diffusion& stage, std::vector<EcgParts>& parts,
                     std::vector<Random>& randoms, int steps) {
    std::vector<EcgParts*> owners;
    std::vector<EcgParts> unusual;
    std::vector<Random> theirRandoms;
    for (std::size_t index = 0; index < parts.size(); ++index) {
        if (std::ranges::none_of(parts[index].profile.beats, &Beat::unusual))
            continue;
        owners.push_back(&parts[index]);
        unusual.push_back(parts[index].forUnusualBeat());
        theirRandoms.emplace_back(randoms[index].below(Index{1} << 62));
    }
    if (!unusual.empty())
        stage.sample(unusual, theirRandoms, steps, 1);
    for (std::size_t index = 0; index < owners.size(); ++index)
        owners[index]->otherSketch = unusual[index].sketch;
}

std::vector<Ecg> sampleEcgs(const GeneratorModel& model, const EcgOrder& order, Span numbers) {
    const EcgWish& wish = order.wish;
    const bool hasProfiles = model.rhythmQuantiles.size() == 0;
    const std::vector<double> weights =
        hasProfiles ? model.profiles.weightsFor(wish) : std::vector<double>();
    const std::uint64_t stream =
        wish.statements.any() ? fnv1a(wish.name())
                              : static_cast<std::uint64_t>(wish.diagnosis.value_or(EcgClass::Norm));
    std::vector<Random> randoms;
    std::vector<EcgParts> parts;
    for (Index number = numbers.first; number < numbers.end; ++number) {
        Random& random = randoms.emplace_back(order.seed, number * ecgClassCount + stream);
        parts.push_back({hasProfiles
                             ? model.profiles.draw(wish, weights, random)
                             : drawFromRhythmQuantiles(model.rhythmQuantiles, wish, random)});
    }
    const Diffusion& beatStage = model.stages.at(EcgStage::Beat);
    beatStage.sample(parts, randoms, order.samplerSteps, order.chosenGuidance());
    addUnusualBeats(beatStage, parts, randoms, order.samplerSteps);
    for (EcgParts& each : parts) {
        each.limitWander();
        each.addGuide(model.recorder);
    }
    model.stages.at(EcgStage::Trace).sample(parts, randoms, order.samplerSteps, 1);
    std::vector<Ecg> ecgs;
    for (Index index = 0; index < numbers.size(); ++index) {
        if (hasProfiles)
            parts[index].settleTrace(model.recorder, randoms[index]);
        if (const EcgProfile& profile = parts[index].profile;
            statesAnyOf(profile.statements, "AFLT") && !profile.rhythm.irregular)
            parts[index].replaceAtrialWaves(drawFlutterWaves(profile, randoms[index]),
                                            model.recorder);
        ecgs.push_back(finishedEcg(parts[index], model.recorder, order, numbers.first + index));
    }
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
    const bool isFirst = architectureOf(path) == firstGeneratorArchitecture;
    const char* architecture = isFirst ? firstGeneratorArchitecture : generatorArchitecture;
    const Provenance noted = readModel(path, {architecture}).provenance;
    std::map<EcgStage, StageSettings> settings;
    for (const EcgStage stage : ecgStages) {
        settings[stage] = withFileContext(path, [&] { return settingsNotedIn(noted, stage); });
        settings[stage].firstArchitecture = isFirst;
    }
    GeneratorModel model(settings, 0);
    ModelFile expected = model.file();
    expected.architecture = architecture;
    if (isFirst) {
        expected.weights.erase("profiles");
        expected.weights.erase("recorder");
        expected.weights["rhythms"] =
            torch::zeros({2 * ecgClassCount, 2 + 2 * rhythmQuantileCount});
    }
    const Weights weights = readModel(path, expected).weights;
    model.provenance = noted;
    if (isFirst) {
        model.rhythmQuantiles = toFrames(weights.at("rhythms"));
    } else {
        model.profiles = withFileContext(
            path, [&] { return ProfileModel::unpacked(toFrames(weights.at("profiles"))); });
        model.recorder = toFrames(weights.at("recorder")).cwiseMax(1e-3F);
    }
    for (auto& [stage, diffusion] : model.stages) {
        diffusion.network = weightsUnder(nameOf(stage) + ".network.", weights);
        diffusion.gaussian = weightsUnder(nameOf(stage) + ".gaussian.", weights);
    }
    return model;
}

std::vector<const EcgParts*> examplesFor(EcgStage stage, const TrainingParts& parts,
                                         std::vector<EcgParts>& spare) {
    std::vector<const EcgParts*> examples;
    for (const EcgParts& example : parts.examples) {
        examples.push_back(&example);
        if (stage == EcgStage::Beat && example.otherSketch.size() > 0)
            spare.push_back(example.forUnusualBeat());
    }
    std::ranges::transform(spare, std::back_inserter(examples),
                           [](const EcgParts& example) { return &example; });
    return examples;
}

void GeneratorModel::fitTo(const TrainingParts& parts, std::uint64_t seed) {
    std::vector<EcgProfile> each(parts.examples.size());
    std::ranges::transform(parts.examples, each.begin(), &EcgParts::profile);
    Random random(seed);
    profiles = ProfileModel::fittedTo(std::move(each), random);
    recorder = parts.recorder;
    for (auto& [stage, diffusion] : stages) {
        std::vector<EcgParts> spare;
        diffusion.fitGaussian(examplesFor(stage, parts, spare));
    }
}

ModelFile GeneratorModel::file() const {
    ModelFile model{generatorArchitecture,
                    {{"profiles", toTensor(profiles.packed())}, {"recorder", toTensor(recorder)}},
                    provenance};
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
        order.wish.check();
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

std::vector<Ecg> sampleUntrainedGenerator(const TrainingParts& parts,
                                          const std::vector<EcgOrder>& orders) {
    const StageSettings least{.diffusionSteps = 2,
                              .residualLayers = 1,
                              .residualChannels = 4,
                              .skipChannels = 4,
                              .patch = 8};
    GeneratorModel model({{EcgStage::Beat, least}, {EcgStage::Trace, least}}, 0);
    model.fitTo(parts, 0);
    return model.sample(orders, {});
}

} // namespace atrialab
