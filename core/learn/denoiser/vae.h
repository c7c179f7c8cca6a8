#pragma once

#include "base/random.h"
#include "learn/denoiser/denoiser_model.h"
#include "learn/weights.h"

namespace atrialab {

struct VaeOutput {
    torch::Tensor clean;      ///< [window, sample]
    torch::Tensor logSpread;  ///< [window, step]; undefined if the weights state none.
    torch::Tensor divergence; ///< KL from the standard normal prior, the mean over the windows.
};

ModelFile untrainedVae(VaeForm form, std::uint64_t seed);
ModelFile readVae(const Path& path);
/// Gives weights of the first architecture the untrained layers that they lack.
ModelFile inLatestArchitecture(ModelFile model, std::uint64_t seed);
VaeForm formOf(const ModelFile& model);

/// With `random` the latent values are drawn, as in training; without, they are their means.
VaeOutput runVae(VaeForm form, const Weights& weights, const PreparedWindows& windows,
                 Random* random);

WindowModel windowModelOf(const ModelFile& model);

} // namespace atrialab
