#pragma once

#include "base/random.h"
#include "io/files.h"
#include "study/arrays.h"
#include "study/origin.h"

#include <torch/types.h>

namespace atrialab {

/// A model's matrices by name. Networks are functions of these, so a fine-tuned copy, a gradient
/// and an optimiser's state are all the same kind of value.
using Weights = std::map<std::string, torch::Tensor>;

/// An independent copy that takes gradients.
Weights copyOf(const Weights& weights);

/// A step of fine-tuning sees only a few hidden electrodes, so a running mean of the steps is
/// better than any one.
void follow(Weights& mean, const Weights& latest);

/// On "cpu", "cuda" or "cuda:1". Refuses a device that this LibTorch cannot reach.
Weights onDevice(Weights weights, const std::string& device);

/// A linear layer is the matrix "NAME.matrix", and if there is one, the row "NAME.bias". Most
/// layers feed into one with a bias, and so need none of their own.
void addMatrix(Weights& weights, const std::string& name, Index inputs, Index outputs, double gain,
               Random& random);
void addBias(Weights& weights, const std::string& name);
torch::Tensor applyLinear(const Weights& weights, const std::string& name,
                          const torch::Tensor& input);

/// Shares the matrix's memory, so the matrix must outlive it and any gradient through it.
torch::Tensor viewOf(const Frames& matrix);

torch::Tensor toTensor(const Frames& matrix);
Frames toFrames(const torch::Tensor& matrix);

/// Weights on disk are plain HDF5 arrays, so opening someone's model never runs their code.
struct ModelFile {
    std::string architecture;
    Weights weights;
    Provenance provenance;
};

/// Identifies the weights, wherever their file was: FNV-1a of its bytes.
std::string fingerprintOf(const Path& path);

void writeModel(const Path& path, const ModelFile& model);

std::string architectureOf(const Path& path);

/// Refuses a file that does not hold the architecture and the matrices of `expected`.
ModelFile readModel(const Path& path, const ModelFile& expected);

} // namespace atrialab
