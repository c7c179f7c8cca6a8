#include "learn/ecg/detector.h"

#include "forest/scores.h"
#include "learn/ecg/quality_network.h"
#include "learn/optimiser.h"

namespace atrialab {

double aucOfNetwork(const std::vector<Ecg>& real, const std::vector<Ecg>& others,
                    std::uint64_t seed) {
    constexpr Index steps = 500;
    constexpr Index batch = 16;
    std::array<std::vector<torch::Tensor>, 2> learnt;
    std::array<std::vector<torch::Tensor>, 2> tested;
    for (const Index side : {0, 1})
        for (Index number = 0; const Ecg& ecg : side == 0 ? real : others)
            (++number % 3 == 0 ? tested : learnt)
                .at(side)
                .push_back(qualityInputOf(ecg.millivolts));
    Random first(seed);
    Weights weights = firstQualityWeights(1, first);
    Optimiser optimiser(weights);
    for (Index step = 0; step < steps; ++step) {
        const auto lossOf = [&](Index side) {
            Random random(seed, 1 + 2 * step + side);
            std::vector<torch::Tensor> inputs(batch);
            for (torch::Tensor& input : inputs)
                input = random.pick(learnt.at(side));
            TensorRandom draw(random);
            return torch::softplus((1 - 2 * side) *
                                   runQualityNetwork(weights, torch::stack(inputs), &draw))
                .mean();
        };
        optimiser.step(weights, 2, lossOf, [](const std::string& /*name*/) { return 0.002; });
    }
    const torch::NoGradGuard noGradients;
    std::vector<RankedExample> ranked;
    for (const Index side : {0, 1})
        for (const torch::Tensor& input : tested.at(side))
            ranked.push_back(
                {side == 1, runQualityNetwork(weights, input.unsqueeze(0)).item<float>()});
    return areaUnder(rocCurve(ranked));
}

} // namespace atrialab
