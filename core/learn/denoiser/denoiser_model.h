#pragma once

#include "base/progress.h"
#include "denoise/beat_library.h"
#include "denoise/recorded_noise.h"
#include "denoise/window.h"

#include <optional>

namespace atrialab {

enum class VaeForm { Skip, Paper };
inline EnumNames namesOf(VaeForm /*tag*/) {
    return {"skip", "paper"};
}

struct LoadedDenoiser {
    WindowModel model;
    std::string fingerprint;
};

/// Weights of either form; without a path the shipped ones, and for 'paper' the shipped β-VAE.
/// Weights that state no spread get the shipped network's, widened by how far the two disagree.
LoadedDenoiser loadDenoiser(const Path& path);

struct DenoiserTraining {
    Path workFolder; ///< Keeps the checkpoint.
    std::optional<VaeForm>
        form; ///< By default that of `firstModel`, or else with skip connections.
    Index steps = 0;
    double beta = 1; ///< The weight of the KL divergence.
    std::uint64_t seed = 1;
    std::vector<PatientBeats> patients; ///< A lab's, beside simulated ones.
    std::vector<RecordedNoise> noises;
    Path firstModel; ///< Weights to go on from.
};

/// Trains a denoiser and writes its weights. A stopped run resumes where it was. A fifth of a lab's
/// patients are held out, and the returned words say how the weights do on those.
std::string trainDenoiser(DenoiserTraining settings, const Path& output, const Progress& progress);

} // namespace atrialab
