#include "ecg/synthesis/generator_settings.h"

#include "io/text.h"

namespace atrialab {
namespace {

std::string settingKey(EcgStage stage, const SettingRule& rule) {
    return fmt::format("{}.{}", nameOf(stage), rule.name);
}

void checkSetting(const SettingRule& rule, double value) {
    if (!(value >= rule.least && value <= rule.most))
        throw Error("the setting '{}' must be a number from {} to {}", rule.name, rule.least,
                    rule.most);
}

} // namespace

StageSettings settingsOf(GeneratorPreset preset, EcgStage stage) {
    if (preset == GeneratorPreset::Paper)
        return {.diffusionSteps = 1000,
                .residualLayers = 48,
                .residualChannels = 256,
                .skipChannels = 256,
                .stepEmbeddingIn = 128,
                .stepEmbeddingMid = 512,
                .stepEmbeddingOut = 512,
                .labelEmbedding = 256,
                .s4State = 64,
                .patch = 1,
                .batchSize = 4,
                .learningRate = 2e-4,
                .steps = 100'000};
    if (stage == EcgStage::Beat)
        return {};
    return {.residualLayers = 4,
            .residualChannels = 96,
            .skipChannels = 64,
            .stepEmbeddingOut = 64,
            .patch = 8,
            .batchSize = 32,
            .steps = 2000};
}

void checkSettings(const StageSettings& settings) {
    forEachStageSetting(
        [&](const SettingRule& rule, auto member) { checkSetting(rule, settings.*member); });
    if (8 % settings.patch != 0)
        throw Error("the setting 'patch' must be 1, 2, 4 or 8");
    if (settings.stepEmbeddingIn % 2 != 0 || settings.s4State % 2 != 0)
        throw Error("the settings 'step-embedding-in' and 's4-state' must be even");
}

void noteSettings(const StageSettings& settings, EcgStage stage, Provenance& provenance) {
    forEachStageSetting([&](const SettingRule& rule, auto member) {
        provenance[settingKey(stage, rule)] = fmt::to_string(settings.*member);
    });
}

StageSettings settingsNotedIn(const Provenance& provenance, EcgStage stage) {
    StageSettings settings;
    forEachStageSetting([&]<typename Value>(const SettingRule& rule, Value StageSettings::*member) {
        const auto noted = provenance.find(settingKey(stage, rule));
        const double value =
            noted == provenance.end() ? -1 : parseNumber(noted->second).value_or(-1);
        checkSetting(rule, value);
        settings.*member = static_cast<Value>(value);
    });
    checkSettings(settings);
    return settings;
}

double EcgOrder::chosenGuidance() const {
    return guidance.value_or(wish.statements.any() ? 1.5 : 1);
}

std::vector<EcgOrder> orderForEachClass(EcgOrder order) {
    std::vector<EcgOrder> orders;
    for (const EcgClass diagnosis : ecgClasses) {
        order.wish.diagnosis = diagnosis;
        orders.push_back(order);
    }
    return orders;
}

} // namespace atrialab
