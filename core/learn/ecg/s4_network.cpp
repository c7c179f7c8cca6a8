#include "learn/ecg/s4_network.h"

namespace atrialab {
namespace {

std::string layerName(int layer, const char* part) {
    return fmt::format("layer{}.{}", layer, part);
}

torch::Tensor denseLayer(const Weights& weights, const std::string& name,
                         const torch::Tensor& input) {
    return torch::linear(input, weights.at(name + ".matrix"), weights.at(name + ".bias")[0]);
}

/// [direction, channel, lag]: the impulse responses of x' = Ax + u, y = Cx, held for a step.
torch::Tensor s4Kernels(const Weights& weights, const Index length) {
    const torch::Tensor poles = torch::complex(-weights.at("logDecay").exp(), weights.at("turn"));
    const torch::Tensor exponents = poles * weights.at("logStep").exp();
    const auto byDirection = [&](const char* name) {
        return weights.at(name).view({-1, poles.size(0), poles.size(1)});
    };
    const torch::Tensor gains =
        torch::complex(byDirection("outReal"), byDirection("outImaginary")) *
        ((exponents.exp() - 1) / poles);
    // A lag is a coarse plus a fine one, which makes the sum over poles a product of small
    // matrices.
    const auto side = static_cast<Index>(std::ceil(std::sqrt(length)));
    const torch::Tensor fine = exponents.unsqueeze(2) * torch::arange(side, torch::kFloat);
    const torch::Tensor coarse = gains.unsqueeze(3) * (fine * side).exp();
    return torch::real(coarse.transpose(2, 3).matmul(fine.exp())).flatten(2).narrow(2, 0, length);
}

} // namespace

S4Network::S4Network(EcgStage stage, const StageSettings& settings)
    : guided_(stage == EcgStage::Trace), settings_(settings),
      shape_(shapeOf(stage, settings.firstArchitecture)),
      tokenCount_(shape_.rows / settings.patch) {
    const torch::Tensor counting = torch::arange(tokenCount_, torch::kDouble);
    const torch::Tensor angles =
        counting.outer(counting) * (2 * pi / static_cast<double>(2 * tokenCount_ - 1));
    cosines_ = angles.cos().to(torch::kFloat);
    sines_ = angles.sin().to(torch::kFloat);
}

Weights S4Network::firstWeights(Random& random) const {
    TensorRandom draw(random);
    Weights weights;
    const auto addDense = [&](const std::string& name, Index from, Index to, double gain = 1) {
        weights[name + ".matrix"] = draw.normal({to, from}) * (gain / std::sqrt(from));
        weights[name + ".bias"] = torch::zeros({1, to});
    };
    const Index width = settings_.residualChannels;
    const Index tokenSize = settings_.patch * independentLeadCount;
    const Index seriesCount = guided_ ? 3 : 2;
    addDense("in", seriesCount * tokenSize, width);
    // A beat's waves have their places; a trace is alike but for its ends.
    if (!guided_)
        weights["place"] = 0.5 * draw.normal({tokenCount_, width});
    else if (!settings_.firstArchitecture)
        weights["place"] = torch::zeros({tokenCount_, width});
    addDense("stepIn", settings_.stepEmbeddingIn, settings_.stepEmbeddingMid);
    addDense("stepOut", settings_.stepEmbeddingMid, settings_.stepEmbeddingOut);
    addDense("labelIn", shape_.labels, settings_.labelEmbedding, 2);
    addDense("labelOut", settings_.labelEmbedding, settings_.stepEmbeddingOut);
    const Index poles = settings_.s4State / 2;
    for (int layer = 0; layer < settings_.residualLayers; ++layer) {
        addDense(layerName(layer, "condition"), settings_.stepEmbeddingOut, 2 * width, 0.1);
        addDense(layerName(layer, "gate"), width, width);
        addDense(layerName(layer, "value"), width, width);
        addDense(layerName(layer, "skip"), width, settings_.skipChannels, 0.5);
        if (layer + 1 < settings_.residualLayers)
            addDense(layerName(layer, "residual"), width, width, 0.5);
        const Index outputs = (1 + settings_.s4Bidirectional) * width;
        addWeightsUnder(layerName(layer, "s4."),
                        {{"logDecay", torch::full({width, poles}, std::log(0.5F))},
                         {"turn", pi * torch::arange(poles, torch::kFloat).repeat({width, 1})},
                         {"logStep", -std::log(tokenCount_) * draw.uniform({width, 1})},
                         {"outReal", 0.4 * draw.normal({outputs, poles})},
                         {"outImaginary", 0.4 * draw.normal({outputs, poles})},
                         {"direct", 0.7 * draw.normal({1, width})}},
                        weights);
    }
    addDense("out", settings_.skipChannels, tokenSize, 0);
    addDense("noisyGain", settings_.skipChannels, tokenSize, 0);
    if (guided_)
        addDense("guideGain", settings_.skipChannels, tokenSize, 0);
    return weights;
}

std::vector<torch::Tensor> S4Network::responsesOf(const Weights& weights) const {
    // The inverse transform counts each frequency but zero twice.
    const torch::Tensor shares =
        (1 + torch::arange(tokenCount_).gt(0).to(torch::kFloat)).unsqueeze(1) /
        (2 * tokenCount_ - 1);
    std::vector<torch::Tensor> responses;
    for (int layer = 0; layer < settings_.residualLayers; ++layer) {
        const Weights own = weightsUnder(layerName(layer, "s4."), weights);
        const torch::Tensor kernels = s4Kernels(own, tokenCount_);
        const torch::Tensor even = kernels.sum(0);
        const torch::Tensor odd = 2 * kernels[0] - even; // Forwards less backwards.
        const torch::Tensor response =
            torch::stack({cosines_.mm(even.t()) + own.at("direct"), sines_.mm(odd.t())}) * shares;
        responses.push_back(response.unsqueeze(2));
    }
    return responses;
}

/// Of [token, batch, channel]. At these lengths, the Fourier transform is fastest as a product.
torch::Tensor S4Network::convolved(const torch::Tensor& tokens,
                                   const torch::Tensor& response) const {
    const torch::Tensor even = cosines_.mm(tokens.flatten(1)).view_as(tokens);
    const torch::Tensor odd = sines_.mm(tokens.flatten(1)).view_as(tokens);
    const std::vector<torch::Tensor> parts = response.unbind();
    const torch::Tensor newEven = torch::addcmul(even * parts[0], odd, -parts[1]);
    const torch::Tensor newOdd = torch::addcmul(even * parts[1], odd, parts[0]);
    return torch::addmm(cosines_.mm(newEven.flatten(1)), sines_, newOdd.flatten(1)).view_as(tokens);
}

torch::Tensor S4Network::conditionOf(const Weights& weights, const S4Input& input) const {
    const torch::Tensor angles =
        input.time * torch::logspace(0, 1.5, settings_.stepEmbeddingIn / 2);
    const torch::Tensor step =
        torch::silu(denseLayer(weights, "stepIn", torch::cat({angles.sin(), angles.cos()}, 1)));
    const torch::Tensor label = torch::silu(denseLayer(weights, "labelIn", input.labels));
    return torch::silu(denseLayer(weights, "stepOut", step) +
                       denseLayer(weights, "labelOut", label));
}

torch::Tensor S4Network::run(const Weights& weights, const std::vector<torch::Tensor>& responses,
                             const S4Input& input, TensorRandom* random) const {
    const Index batch = input.noisy.size(0);
    const auto tokensOf = [&](const torch::Tensor& series) {
        return series.reshape({batch, tokenCount_, -1}).transpose(0, 1).contiguous();
    };
    std::vector series{tokensOf(input.noisy), tokensOf(input.estimate)};
    if (guided_)
        series.push_back(tokensOf(input.guide));
    torch::Tensor hidden = denseLayer(weights, "in", torch::cat(series, 2));
    if (weights.contains("place"))
        hidden = hidden + weights.at("place").unsqueeze(1);

    const torch::Tensor condition = conditionOf(weights, input);
    torch::Tensor skips;
    for (int layer = 0; layer < settings_.residualLayers; ++layer) {
        const auto dense = [&](const char* part, const torch::Tensor& values) {
            return denseLayer(weights, layerName(layer, part), values);
        };
        const std::vector<torch::Tensor> shiftAndGain = dense("condition", condition).chunk(2, 1);
        const torch::Tensor normal =
            settings_.s4LayerNorm != 0 ? torch::layer_norm(hidden, {hidden.size(2)}) : hidden;
        const torch::Tensor mixed =
            withDropout(convolved(torch::addcmul(shiftAndGain[0], normal, 1 + shiftAndGain[1]),
                                  responses[layer]),
                        settings_.s4Dropout, random);
        const torch::Tensor gated = torch::silu(dense("gate", mixed)) * dense("value", mixed);
        skips = layer == 0 ? dense("skip", gated) : skips + dense("skip", gated);
        if (layer + 1 < settings_.residualLayers)
            hidden = hidden + dense("residual", gated);
    }
    // Much of denoising is scaling what is there, so the network also gives gains.
    torch::Tensor output = torch::addcmul(denseLayer(weights, "out", skips),
                                          denseLayer(weights, "noisyGain", skips), series.front());
    if (guided_)
        output = torch::addcmul(output, denseLayer(weights, "guideGain", skips), series.back());
    return output.transpose(0, 1).reshape_as(input.noisy);
}

} // namespace atrialab
