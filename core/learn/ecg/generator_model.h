#pragma once

#include "base/progress.h"
#include "learn/ecg/diffusion.h"

namespace atrialab {

/// Coarse to fine: a profile, then a beat, then ten seconds.
struct GeneratorModel {
    ProfileModel profiles;
    Frames rhythmQuantiles; ///< The first architecture has these in their place.
    Signal recorder = NoiseColour().recorder;
    std::map<EcgStage, Diffusion> stages;
    Provenance provenance;

    GeneratorModel(const std::map<EcgStage, StageSettings>& settings, std::uint64_t seed);
    static GeneratorModel read(const Path& path);

    /// All but the networks.
    void fitTo(const TrainingParts& parts, std::uint64_t seed);

    ModelFile file() const;
    std::vector<Ecg> sample(const std::vector<EcgOrder>& orders, const Progress& progress) const;
};

/// What a stage learns from: for the beat stage, each unusual beat too. Those are kept in `spare`.
std::vector<const EcgParts*> examplesFor(EcgStage stage, const TrainingParts& parts,
                                         std::vector<EcgParts>& spare);

} // namespace atrialab
