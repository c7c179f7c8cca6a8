#pragma once

#include "learn/fibmap/graph.h"
#include "learn/weights.h"
#include "mapping/methods/input_features.h"

namespace atrialab {

/// FibMap before training.
ModelFile untrainedFibMap(std::uint64_t seed);

/// Adds one patient's own embeddings, for the patient and for each node. They start at zero, and
/// are added to the embeddings that the shared weights infer from the recording's traits.
Weights withPatientEmbeddings(Weights shared, Index nodeCount);
bool isPatientEmbedding(const std::string& name);

/// What the network makes of the patient: its inferred embedding, plus the fine-tuned one.
Signal embeddingOf(const Weights& weights, const InputFeatures& classical);

struct NetworkOutput {
    torch::Tensor quantiles; ///< At 10%, 50% and 90%, as [3, node, frame].
    torch::Tensor states;    ///< [frame, unit]: the GRUs' states, averaged over the nodes.
};

/// Runs on the device that the weights are on.
///
/// Each step takes four frames at once. Graph blocks mix a node with its surroundings; between
/// them a graph GRU runs forwards and backwards in time. The network's own estimate is a
/// blend of the classical guesses plus a correction; the median is a vote between it and them.
NetworkOutput runNetwork(const Weights& weights, const Graph& graph, const InputFeatures& classical,
                         Span frames);

/// The mean pinball loss where `truth` ([frame, node]) is not NaN.
torch::Tensor pinballLoss(const torch::Tensor& quantiles, const Frames& truth);

} // namespace atrialab
