#pragma once

#include "base/progress.h"
#include "learn/ecg/diffusion.h"

namespace atrialab {

/// Coarse to fine: a rhythm, then a beat, then ten seconds.
struct GeneratorModel {
    EcgRhythmModel rhythms;
    std::map<EcgStage, Diffusion> stages;
    Provenance provenance;

    GeneratorModel(const std::map<EcgStage, StageSettings>& settings, std::uint64_t seed);
    static GeneratorModel read(const Path& path);

    /// All but the networks.
    void fitTo(const std::vector<EcgParts>& examples);

    ModelFile file() const;
    std::vector<Ecg> sample(const std::vector<EcgOrder>& orders, const Progress& progress) const;
};

} // namespace atrialab
