#include "learn/fibmap/electrograms/wave_network.h"

namespace atrialab {
namespace {

using torch::Tensor;

constexpr Index pointWidth = 72;
constexpr Index mixWidth = 112;
constexpr Index messageWidth = 48;
constexpr Index memoryWidth = waveStateWidth / 2;
constexpr Index embeddingWidth = 16;
constexpr Index stepFrames = Queries::framesPerStep;

constexpr const char* ownEmbedding = "embedding.patient";
constexpr const char* channelEmbedding = "embedding.channels";

/// One run of the network.
class WaveNetwork {
public:
    WaveNetwork(const Weights& weights, const Queries& queries)
        : weights_(weights), queries_(queries), rows_(queries.points.rows()) {}

    static Tensor embedding(const Weights& weights, const Frames& traits) {
        const Tensor inferred = applyLinear(
            weights, "patient.out", applyLinear(weights, "patient.in", toTensor(traits)).relu());
        return weights.contains(ownEmbedding) ? inferred + weights.at(ownEmbedding) : inferred;
    }

    WaveOutput operator()() const {
        Tensor points = (bySteps(linear("points", viewOf(queries_.points))) +
                         linear("embed", embedding(weights_, queries_.traits)))
                            .view({rows_, -1});
        Tensor pairs = linear("pairs", viewOf(queries_.pairs));
        if (weights_.contains(channelEmbedding))
            pairs = pairs + torch::embedding(weights_.at(channelEmbedding),
                                             torch::tensor(queries_.channels).to(pairs.device()));
        Tensor messages = (byRank(pairs) + linear("first.context", points)).relu_();
        points = mixed("first", points + gathered("first", messages));

        const Tensor states = recur(points);
        points = mixed("middle", points + linear("merge", states.view({rows_, -1})));

        messages =
            linear("second.message", messages).add_(linear("second.context", points)).relu_();
        points = mixed("second", points + gathered("second", messages));
        const Tensor outputs = (0.25 * linear("output", points)).cpu();
        return {phase(messages, outputs), 8 * outputs.narrow(1, 2 * stepFrames + 1, 2) - 3, states};
    }

private:
    Tensor linear(const std::string& name, const Tensor& input) const {
        return applyLinear(weights_, name, input);
    }
    Tensor bySteps(const Tensor& rows) const {
        return rows.view({queries_.stepCount, queries_.pointCount, -1});
    }
    Tensor byRank(const Tensor& pairs) const {
        return pairs.view({Neighbourhood::size, rows_, -1});
    }

    /// Each part of a message is weighted in its own way: by kriging, by distance or by direction.
    Tensor gathered(const std::string& name, const Tensor& messages) const {
        return linear(name + ".gathered",
                      (messages * byRank(linear(name + ".gates", viewOf(queries_.gates)))).sum(0));
    }

    /// The product of two halves lets it compare phases and directions.
    Tensor mixed(const std::string& name, const Tensor& points) const {
        return points +
               linear(name + ".out", linear(name + ".in", points).relu_() *
                                         torch::hardtanh(linear(name + ".by", points), -3, 3));
    }

    /// Both directions of time take their steps together, as a step's cost is mostly overhead.
    Tensor recur(const Tensor& points) const {
        const auto inputs = torch::stack({bySteps(linear("forwards.input", points)),
                                          bySteps(linear("backwards.input", points)).flip(0)},
                                         1)
                                .unbind(0);
        const Tensor recurrent = torch::stack(
            {weights_.at("forwards.state.matrix"), weights_.at("backwards.state.matrix")});
        Tensor state = points.new_zeros({2, queries_.pointCount, memoryWidth});
        std::vector<Tensor> states;
        for (const Tensor& input : inputs) {
            const auto gates = torch::baddbmm(input, state, recurrent).sigmoid().chunk(2, 2);
            states.push_back(state = torch::lerp(state, 2 * gates[1] - 1, gates[0]));
        }
        const auto directions = torch::stack(states, 1).unbind(0);
        return torch::cat({directions[0], directions[1].flip(0)}, 2);
    }

    PhaseEstimates phase(const Tensor& messages, const Tensor& outputs) const {
        // A complex weight for each wave, repeated so that no short axis need be broadcast.
        const Tensor shares =
            0.1 * weights_.at("shares.matrix").repeat_interleave(2 * stepFrames, 1);
        const auto sums =
            (messages.matmul(shares).cpu() * byRank(viewOf(queries_.waves))).sum(0).chunk(2, 1);
        const auto own =
            (viewOf(queries_.kriged) + sums[0] + sums[1] + outputs.narrow(1, 0, 2 * stepFrames))
                .chunk(2, 1);
        const Tensor cosine = toTensor(queries_.reference.real());
        const Tensor sine = toTensor(queries_.reference.imag());
        return {own[0] * cosine - own[1] * sine, own[0] * sine + own[1] * cosine,
                errorMsOf(outputs.narrow(1, 2 * stepFrames, 1))};
    }

    const Weights& weights_;
    const Queries& queries_;
    Index rows_;
};

} // namespace

Weights untrainedWaveNetwork(Random& random) {
    Weights weights;
    const auto add = [&](const std::string& name, Index inputs, Index outputs, double gain = 1) {
        addMatrix(weights, name, inputs, outputs, gain, random);
    };
    const auto addBiased = [&](const std::string& name, Index inputs, Index outputs,
                               double gain = 1) {
        add(name, inputs, outputs, gain);
        addBias(weights, name);
    };
    addBiased("patient.in", ElectrodeGraph::traitCount, 2 * embeddingWidth);
    add("patient.out", 2 * embeddingWidth, embeddingWidth);
    add("embed", embeddingWidth, pointWidth, 0.5);
    add("points", Queries::pointFeatureCount, pointWidth);
    add("pairs", Queries::pairFeatureCount, messageWidth);
    add("second.message", messageWidth, messageWidth, 1.4);
    for (const std::string round : {"first", "second"}) {
        addBiased(round + ".context", pointWidth, messageWidth, 0.5);
        add(round + ".gates", Queries::gateCount, messageWidth, 2);
        add(round + ".gathered", messageWidth, pointWidth);
    }
    for (const std::string block : {"first", "middle", "second"}) {
        addBiased(block + ".in", pointWidth, mixWidth);
        addBiased(block + ".by", pointWidth, mixWidth, 0.4);
        weights[block + ".by.bias"] += 1;
        add(block + ".out", mixWidth, pointWidth, 0.3);
    }
    for (const std::string direction : {"forwards", "backwards"}) {
        addBiased(direction + ".input", pointWidth, 2 * memoryWidth);
        add(direction + ".state", memoryWidth, 2 * memoryWidth);
    }
    add("merge", 2 * memoryWidth, pointWidth, 0.5);
    add("shares", messageWidth, 2, 0.1);
    addBiased("output", pointWidth, 2 * stepFrames + 3, 0.05);
    return weights;
}

Weights withOwnEmbeddings(Weights shared, Index channelCount) {
    shared[ownEmbedding] = torch::zeros({1, embeddingWidth});
    shared[channelEmbedding] = torch::zeros({channelCount, messageWidth});
    return shared;
}

Signal waveEmbeddingOf(const Weights& weights, const Frames& traits) {
    return toFrames(WaveNetwork::embedding(weights, traits)).transpose();
}

WaveOutput runWaveNetwork(const Weights& weights, const Queries& queries) {
    return WaveNetwork(weights, queries)();
}

} // namespace atrialab
