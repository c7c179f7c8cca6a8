#pragma once

#include "ecg/synthesis/stages.h"

namespace atrialab {

/// One diffusion model and its training. The defaults are those of the shipped beat stage.
struct StageSettings {
    int diffusionSteps = 100;
    int residualLayers = 6;
    int residualChannels = 128;
    int skipChannels = 96;
    int stepEmbeddingIn = 32;
    int stepEmbeddingMid = 64;
    int stepEmbeddingOut = 96;
    int labelEmbedding = 64;
    int s4State = 16;
    double s4Dropout = 0;
    int s4LayerNorm = 1;
    int s4Bidirectional = 1;
    int patch = 4;
    int batchSize = 128;
    double learningRate = 0.003;
    int steps = 4200;
    bool firstArchitecture = false; ///< Of weights that know no statements.
};

struct SettingRule {
    const char* name;
    const char* help;
    double least;
    double most;
};

/// Calls `visit(rule, member)` with a pointer to each member of `StageSettings`.
template <typename Visit>
void forEachStageSetting(const Visit& visit) {
    using Stage = StageSettings;
    using Rule = SettingRule;
    visit(Rule{"diffusion-steps", "Noise levels, T", 2, 10000}, &Stage::diffusionSteps);
    visit(Rule{"residual-layers", "Each has an S4 layer and a gate", 1, 96},
          &Stage::residualLayers);
    visit(Rule{"residual-channels", "The layers' width", 4, 1024}, &Stage::residualChannels);
    visit(Rule{"skip-channels", "The width of the layers' sum", 4, 1024}, &Stage::skipChannels);
    visit(Rule{"step-embedding-in", "Sinusoids of the step", 2, 2048}, &Stage::stepEmbeddingIn);
    visit(Rule{"step-embedding-mid", "Its hidden layer", 2, 2048}, &Stage::stepEmbeddingMid);
    visit(Rule{"step-embedding-out", "What the layers get", 2, 2048}, &Stage::stepEmbeddingOut);
    visit(Rule{"label-embedding", "For class and rhythm", 2, 2048}, &Stage::labelEmbedding);
    visit(Rule{"s4-state", "The state dimension", 2, 512}, &Stage::s4State);
    visit(Rule{"s4-dropout", "After each S4 layer", 0, 0.9}, &Stage::s4Dropout);
    visit(Rule{"s4-layer-norm", "1 or 0", 0, 1}, &Stage::s4LayerNorm);
    visit(Rule{"s4-bidirectional", "1, or 0 for causal layers", 0, 1}, &Stage::s4Bidirectional);
    visit(Rule{"patch", "Samples in a step of the S4 layers: 1, 2, 4 or 8", 1, 8}, &Stage::patch);
    visit(Rule{"batch-size", "ECGs in a training step", 1, 4096}, &Stage::batchSize);
    visit(Rule{"learning-rate", "At its highest", 1e-6, 0.1}, &Stage::learningRate);
    visit(Rule{"steps", "Of training", 0, 1e7}, &Stage::steps);
}

/// `Paper` has table 2 of Russo et al. in both stages, and needs a large machine.
enum class GeneratorPreset { Cpu, Paper };
inline EnumNames namesOf(GeneratorPreset /*tag*/) {
    return {"cpu", "paper"};
}

StageSettings settingsOf(GeneratorPreset preset, EcgStage stage);

/// Refuses a setting that is out of its range.
void checkSettings(const StageSettings& settings);

/// As "beat.residual-layers" and so on.
void noteSettings(const StageSettings& settings, EcgStage stage, Provenance& provenance);
StageSettings settingsNotedIn(const Provenance& provenance, EcgStage stage);

/// What to generate. An ECG depends on the wish, the seed and its number, and not on the count.
struct EcgOrder {
    static constexpr int fewSteps = 16;

    EcgWish wish;
    Index count = 1;
    std::uint64_t seed = 1;
    int samplerSteps = fewSteps;    ///< A stage never takes more than it has noise levels.
    std::optional<double> guidance; ///< Above 1, beats are more typical of what was asked for.
    Index firstNumber = 1;

    double chosenGuidance() const;
};

std::vector<EcgOrder> orderForEachClass(EcgOrder order);

} // namespace atrialab
