#include "learn/ecg/quality_network.h"

#include "base/parallel.h"
#include "ecg/features.h"
#include "ecg/quality_set/damage.h"
#include "io/shipped_models.h"
#include "learn/ecg/evaluator.h"

namespace atrialab {
namespace {

constexpr std::array<Index, 6> qualityWidths{ecgLeadCount, 24, 32, 48, 48, 16};
constexpr Index qualityKernel = 4;
constexpr Index qualityLength = 59; // 1000 samples, halved four times, less 3.

} // namespace

Weights firstQualityWeights(Index outputCount, Random& random) {
    TensorRandom draw(random);
    Weights weights;
    for (std::size_t layer = 1; layer < qualityWidths.size(); ++layer) {
        const Index inputs = qualityKernel * qualityWidths.at(layer - 1);
        weights[fmt::format("conv{}.kernel", layer)] =
            draw.normal({qualityWidths.at(layer), inputs}) *
            std::sqrt(1.4 / static_cast<double>(inputs));
        weights[fmt::format("conv{}.bias", layer)] = torch::zeros({1, qualityWidths.at(layer)});
    }
    // It starts as a mean over time, as nothing in an ECG has a fixed place.
    weights["dense.kernel"] =
        draw.normal({outputCount, qualityWidths.back()}).repeat_interleave(qualityLength, 1);
    weights["dense.bias"] = torch::zeros({1, outputCount});
    return weights;
}

torch::Tensor runQualityNetwork(const Weights& weights, const torch::Tensor& leads,
                                TensorRandom* random) {
    torch::Tensor values = leads;
    for (std::size_t layer = 1; layer < qualityWidths.size(); ++layer) {
        const Index halving = layer + 1 < qualityWidths.size() ? 1 : 0;
        values =
            torch::conv1d(values,
                          weights.at(fmt::format("conv{}.kernel", layer))
                              .view({qualityWidths.at(layer), -1, qualityKernel}),
                          weights.at(fmt::format("conv{}.bias", layer))[0], 1 + halving, halving);
        values = withDropout(torch::leaky_relu(values, 0.2), halving == 0 ? 0.1 : 0, random);
    }
    return torch::linear(values.flatten(1) / qualityLength, weights.at("dense.kernel"),
                         weights.at("dense.bias")[0]);
}

torch::Tensor qualityInputOf(const Frames& millivolts) {
    return toTensor(preprocessedEcg(millivolts).transpose());
}

std::string evaluatorPrefix(int seed) {
    return fmt::format("seed{}.", seed);
}

ModelFile untrainedEvaluator() {
    ModelFile model{"ecg-evaluator-1"};
    for (const int seed : evaluatorSeeds) {
        Random random(seed);
        addWeightsUnder(evaluatorPrefix(seed), firstQualityWeights(ecgQualityCount, random),
                        model.weights);
    }
    return model;
}

std::vector<QualityVote> scoreEcgs(const std::vector<Ecg>& ecgs, const Path& model) {
    const Weights weights =
        readModel(model.empty() ? shippedModel("ecg-evaluator.h5") : model, untrainedEvaluator())
            .weights;
    constexpr Index batch = 32;
    std::vector<QualityVote> votes(ecgs.size());
    parallelFor((std::ssize(ecgs) + batch - 1) / batch, [&](Index task) {
        const torch::NoGradGuard noGradients;
        std::vector<torch::Tensor> inputs;
        for (Index index = task * batch; index < std::min((task + 1) * batch, std::ssize(ecgs));
             ++index)
            inputs.push_back(qualityInputOf(ecgs[index].millivolts));
        const torch::Tensor leads = torch::stack(inputs);
        for (const int seed : evaluatorSeeds) {
            const Frames each = toFrames(
                runQualityNetwork(weightsUnder(evaluatorPrefix(seed), weights), leads).softmax(1));
            for (Index row = 0; row < each.rows(); ++row)
                votes[task * batch + row].probabilities +=
                    each.row(row).transpose().array() / evaluatorSeeds.size();
        }
    });
    for (std::size_t index = 0; index < ecgs.size(); ++index)
        if (hasDeadStretch(ecgs[index].millivolts))
            votes[index].probabilities[static_cast<Index>(EcgQuality::AlmostEcg)] +=
                std::exchange(votes[index].probabilities[static_cast<Index>(EcgQuality::Real)], 0);
    return votes;
}

} // namespace atrialab
