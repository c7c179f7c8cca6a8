#include "learn/fibmap/network.h"

#include "base/random.h"

namespace atrialab {
namespace {

using torch::Tensor;

constexpr Index framesPerStep = 4;
constexpr Index width = 64;
constexpr Index blockWidth = 96;
constexpr Index sharedWidth = 24;
constexpr Index slopeWidth = 16;
constexpr Index stateWidth = 32;
constexpr Index patientWidth = 16;
constexpr Index nodeWidth = 8;
constexpr int blockCount = 4;
constexpr int blocksBeforeRecurrence = 1;

/// The classical estimates, and two of them again at the time that the network thinks right.
constexpr Index shiftedCount = 2;
constexpr Index candidateCount = InputFeatures::estimateCount + shiftedCount;

/// For each frame: a correction, two interval widths, each candidate's share and vote, and shifts.
constexpr Index outputsPerFrame = 3 + 2 * candidateCount + shiftedCount;

constexpr const char* patientEmbedding = "embedding.patient";
constexpr const char* nodeEmbedding = "embedding.nodes";

std::string blockName(int block) {
    return fmt::format("block{}", block);
}

Tensor describePatient(const Weights& weights, const InputFeatures& classical) {
    const Tensor inferred =
        applyLinear(weights, "patient.out",
                    applyLinear(weights, "patient.in", toTensor(classical.patientTraits())).relu());
    return weights.contains(patientEmbedding) ? inferred + weights.at(patientEmbedding) : inferred;
}

/// Each row of `signals` ([row, frame]), read so many `frames` later; its ends are held.
Tensor shifted(const Tensor& signals, const Tensor& frames) {
    const Index count = signals.size(1);
    const Tensor places =
        (torch::arange(count, signals.options()) + frames).clamp(0, static_cast<double>(count - 1));
    // Clamped again, as damaged weights can make a place NaN.
    const Tensor before = places.detach().to(torch::kLong).clamp(0, count - 2);
    return torch::lerp(signals.gather(1, before), signals.gather(1, before + 1), places - before);
}

/// [candidate, node and frame]. A sum of estimates blurs an upstroke, where a shift keeps it sharp.
Tensor candidatesFrom(const Tensor& layers, const Tensor& shiftFrames) {
    const Tensor estimates = layers.view({-1, InputFeatures::LayerCount})
                                 .narrow(1, 0, InputFeatures::estimateCount)
                                 .t()
                                 .contiguous();
    const Tensor sharp =
        torch::stack({estimates[InputFeatures::Aligned], estimates[InputFeatures::LocalTemplate]})
            .view({-1, layers.size(1)});
    return torch::cat({estimates, shifted(sharp, shiftFrames.view_as(sharp)).view_as(shiftFrames)});
}

/// One run of the network. Features are [node, step, channel].
class Network {
public:
    Network(const Weights& weights, const Graph& graph) : weights_(weights), graph_(graph) {}

    /// `layers` is [node, frame, layer].
    NetworkOutput operator()(const Tensor& layers, const InputFeatures& classical) const {
        const Tensor patient = describePatient(weights_, classical);
        Tensor nodes = linear("nodes", toTensor(classical.nodeTraits()));
        // Only measured nodes can be fitted, so each shares its embedding with its surroundings.
        if (weights_.contains(nodeEmbedding))
            nodes = nodes + graph_.mean(graph_.mean(graph_.mean(weights_.at(nodeEmbedding))));
        const Index nodeCount = layers.size(0);
        const Tensor embedded =
            linear("embed", torch::cat({patient.expand({nodeCount, -1}), nodes}, 1));
        Tensor features =
            linear("input",
                   layers.view({nodeCount, -1, framesPerStep * InputFeatures::LayerCount})) +
            embedded.unsqueeze(1);
        Tensor states;
        for (int block = 0; block < blockCount; ++block) {
            if (block == blocksBeforeRecurrence) {
                states = torch::cat(
                    {recur("forwards", features, false), recur("backwards", features, true)}, 2);
                features = features + linear("merge", states);
            }
            features = features + graphBlock(blockName(block), features, patient);
        }
        return {quantiles(features, layers),
                states.detach().mean(0).repeat_interleave(framesPerStep, 0)};
    }

private:
    Tensor linear(const std::string& name, const Tensor& input) const {
        return applyLinear(weights_, name, input);
    }

    /// Means over one and three hops tell a node what surrounds it. Dot products of slopes, as in
    /// DiffusionNet (Sharp et al. 2022), tell it which way a wave runs relative to the electrodes.
    Tensor graphBlock(const std::string& name, const Tensor& features,
                      const Tensor& patient) const {
        const Tensor near = graph_.mean(linear(name + ".shared", features));
        const Tensor far = graph_.mean(graph_.mean(near));
        const auto products = (graph_.slopes(linear(name + ".left", features)) *
                               graph_.slopes(linear(name + ".right", features)))
                                  .chunk(2);
        const Tensor mixed =
            torch::cat({features, near, far, torch::hardtanh(products[0] + products[1], -2, 2)}, 2);
        return linear(name + ".out",
                      linear(name + ".in", mixed).add_(linear(name + ".patient", patient)).relu_());
    }

    /// A GRU whose gates also see the state of the nodes within two hops.
    Tensor recur(const std::string& name, const Tensor& features, bool backwards) const {
        const auto gateInputs = linear(name + ".gates", features).unbind(1);
        const auto candidateInputs = linear(name + ".candidate", features).unbind(1);
        std::vector<Tensor> states(gateInputs.size());
        Tensor state = features.new_zeros({features.size(0), stateWidth});
        for (std::size_t turn = 0; turn < states.size(); ++turn) {
            const std::size_t step = backwards ? states.size() - 1 - turn : turn;
            const Tensor around = torch::cat({state, graph_.mean(graph_.mean(state))}, 1);
            const auto gates =
                (gateInputs[step] + linear(name + ".stateGates", around)).sigmoid().chunk(2, 1);
            const Tensor candidate = torch::addcmul(candidateInputs[step], gates[0],
                                                    linear(name + ".stateCandidate", around));
            // This is tanh, by way of the faster sigmoid.
            states[step] = state =
                torch::addcmul(state, gates[1], 2 * (2 * candidate).sigmoid() - 1 - state);
        }
        return torch::stack(states, 1);
    }

    /// Outputs go on the first axis, as LibTorch is slow on a short last one.
    Tensor quantiles(const Tensor& features, const Tensor& layers) const {
        constexpr double gain =
            0.25; // A step of this layer moves the result most, so it is damped.
        const auto outputs =
            (gain * linear("output", features))
                .view({-1, outputsPerFrame})
                .t()
                .contiguous()
                .split_with_sizes({1, 2, candidateCount, candidateCount, shiftedCount});
        const Tensor candidates = candidatesFrom(layers, 8 * outputs[4]);
        const Tensor own =
            (candidates[InputFeatures::Kriged] + candidates[InputFeatures::Aligned]) / 2 +
            outputs[0] + (outputs[2] * candidates).sum(0);
        // Votes saturate, so an estimate that is almost exact can pass without the network's noise.
        const Tensor votes = (outputs[3] / gain - 2).clamp_max(20).exp();
        const Tensor median = (own + (votes * candidates).sum(0)) / (1 + votes.sum(0));
        constexpr double widestReach = 3;
        const auto reaches = (widestReach * (2 * outputs[1] - 1.5).sigmoid()).unbind(0);
        return torch::cat({median - reaches[0], median, median + reaches[1]})
            .view({3, layers.size(0), -1});
    }

    const Weights& weights_;
    const Graph& graph_;
};

} // namespace

ModelFile untrainedFibMap(std::uint64_t seed) {
    Random random(seed);
    Weights weights;
    const auto addLinear = [&](const std::string& name, Index inputs, Index outputs,
                               double gain = 1) {
        addMatrix(weights, name, inputs, outputs, gain, random);
    };
    constexpr double faint = 0.1; // So that training starts from the guesses.
    addLinear("patient.in", InputFeatures::patientTraitCount, 2 * patientWidth);
    addLinear("patient.out", 2 * patientWidth, patientWidth);
    addLinear("nodes", InputFeatures::nodeTraitCount, nodeWidth);
    addLinear("embed", patientWidth + nodeWidth, width, 0.5);
    addLinear("input", framesPerStep * InputFeatures::LayerCount, width);
    for (int block = 0; block < blockCount; ++block) {
        const std::string name = blockName(block);
        addLinear(name + ".shared", width, sharedWidth);
        addLinear(name + ".left", width, slopeWidth, 2);
        addLinear(name + ".right", width, slopeWidth, 2);
        addLinear(name + ".patient", patientWidth, blockWidth, 0.5);
        addLinear(name + ".in", width + 2 * sharedWidth + slopeWidth, blockWidth);
        addLinear(name + ".out", blockWidth, width, faint);
    }
    for (const std::string name : {"forwards", "backwards"}) {
        addLinear(name + ".gates", width, 2 * stateWidth);
        addLinear(name + ".candidate", width, stateWidth);
        addLinear(name + ".stateGates", 2 * stateWidth, 2 * stateWidth);
        addLinear(name + ".stateCandidate", 2 * stateWidth, stateWidth);
    }
    addLinear("merge", 2 * stateWidth, width, faint);
    addLinear("output", width, framesPerStep * outputsPerFrame, 2 * faint);
    std::vector<std::string> biased{"patient.in",
                                    "patient.out",
                                    "nodes",
                                    "embed",
                                    "output",
                                    "forwards.gates",
                                    "forwards.candidate",
                                    "backwards.gates",
                                    "backwards.candidate"};
    for (int block = 0; block < blockCount; ++block)
        biased.push_back(blockName(block) + ".patient");
    for (const std::string& name : biased)
        addBias(weights, name);
    return {"fibmap-2", weights};
}

Weights withPatientEmbeddings(Weights shared, Index nodeCount) {
    shared[patientEmbedding] = torch::zeros({1, patientWidth});
    shared[nodeEmbedding] = torch::zeros({nodeCount, nodeWidth});
    return shared;
}

bool isPatientEmbedding(const std::string& name) {
    return name == patientEmbedding || name == nodeEmbedding;
}

Signal embeddingOf(const Weights& weights, const InputFeatures& classical) {
    return toFrames(describePatient(weights, classical)).transpose();
}

NetworkOutput runNetwork(const Weights& weights, const Graph& graph, const InputFeatures& classical,
                         Span frames) {
    const auto layers = classical.layersIn(frames);
    const Index paddedFrames = (frames.size() + framesPerStep - 1) / framesPerStep * framesPerStep;
    const Tensor input = torch::empty({layers[0].cols(), paddedFrames, InputFeatures::LayerCount});
    auto* next = input.data_ptr<float>();
    constexpr float largest = 6; // An artefact must not swamp its surroundings.
    for (Index node = 0; node < layers[0].cols(); ++node)
        for (Index frame = 0; frame < paddedFrames; ++frame)
            for (const Frames& layer : layers)
                *next++ =
                    std::clamp(layer(std::min(frame, frames.size() - 1), node), -largest, largest);
    const auto [quantiles, states] =
        Network(weights, graph)(input.to(weights.begin()->second.device()), classical);
    return {quantiles.narrow(2, 0, frames.size()).cpu(), states.narrow(0, 0, frames.size())};
}

Tensor pinballLoss(const Tensor& quantiles, const Frames& truth) {
    const Frames known = truth.transpose().array().isFinite().cast<float>();
    const Tensor errors =
        (toTensor(truth.array().isFinite().select(truth, 0).transpose()) - quantiles) *
        toTensor(known);
    const Tensor levels = toTensor(Eigen::Vector3f(0.1F, 0.5F, 0.9F)).unsqueeze(2);
    return (errors * levels + (-errors).relu()).sum() / (3 * std::max(1.0F, known.sum()));
}

} // namespace atrialab
