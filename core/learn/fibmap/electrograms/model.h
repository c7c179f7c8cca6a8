#pragma once

#include "learn/fibmap/electrograms/encoder.h"
#include "learn/fibmap/electrograms/wave_network.h"

namespace atrialab {

inline constexpr const char* electrogramArchitecture = "fibmap-3";

struct ElectrogramModel {
    explicit ElectrogramModel(Random random)
        : encoder(untrainedEncoder(random)), waves(untrainedWaveNetwork(random)) {}

    explicit ElectrogramModel(const Path& path) : ElectrogramModel(Random(0)) {
        const ModelFile file = readModel(path, asFile({}));
        for (Weights* part : {&encoder, &waves})
            for (auto& [name, matrix] : *part)
                matrix = file.weights.at(name);
    }

    ModelFile asFile(Provenance provenance) const {
        ModelFile file{electrogramArchitecture, encoder, std::move(provenance)};
        file.weights.insert(waves.begin(), waves.end());
        return file;
    }

    Weights encoder;
    Weights waves;
};

} // namespace atrialab
