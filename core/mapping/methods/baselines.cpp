#include "mapping/methods/baselines.h"

#include "base/statistics.h"
#include "mapping/methods/cycle_template.h"
#include "mapping/methods/low_rank.h"

#include <memory>

namespace atrialab {

Prediction withNormalInterval(const Frames& estimate, const Frames& certainty) {
    constexpr float ninetiethPercentile = 1.2816F;
    const Frames reach = ninetiethPercentile * (1 - certainty.array()).sqrt();
    return {estimate - reach, estimate, estimate + reach};
}

Method channelMeanMethod(const ReconstructionInput& input) {
    return [&input](const Visits& visible) -> Predictor {
        return [&input, visible](Span frames) {
            const Eigen::ArrayXXf values = valuesIn(visible, frames, input.space.rows());
            const Frames means = (values.isNaN().select(0, values).rowwise().sum() /
                                  values.isFinite().cast<float>().rowwise().sum().max(1))
                                     .replicate(1, values.cols());
            return withNormalInterval(means, Frames::Zero(means.rows(), means.cols()));
        };
    };
}

Method constantMethod(const ReconstructionInput& input) {
    return [&input](const Visits& visible) -> Predictor {
        std::vector<float> values;
        for (const Visit* visit : visible)
            values.insert(values.end(), visit->values.begin(), visit->values.end());
        const std::array levels{quantile(values, 0.1), median(values), quantile(values, 0.9)};
        return [&input, levels](Span frames) {
            const auto fill = [&](double level) -> Frames {
                return Frames::Constant(frames.size(), input.space.rows(),
                                        static_cast<float>(level));
            };
            return Prediction{fill(levels[0]), fill(levels[1]), fill(levels[2])};
        };
    };
}

Method krigingMethod(const ReconstructionInput& input) {
    return [&input](const Visits& visible) -> Predictor {
        return [&input, visible](Span frames) {
            const auto [estimate, certainty] =
                krigeFrames(input, valuesIn(visible, frames, input.space.rows()));
            return withNormalInterval(estimate, certainty);
        };
    };
}

Method templateMethod(const ReconstructionInput& input) {
    return [&input](const Visits& visible) -> Predictor {
        const auto cycles = std::make_shared<CycleTemplate>(input, visible);
        const Eigen::RowVectorXf known =
            Kriging(input.space, input.phasorCovariance, visitedNodes(visible)).certainty();
        const Eigen::RowVectorXf certainty =
            known * std::pow(std::min(1.0F, cycles->clock().coherence), 4.0F);
        return [cycles, certainty](Span frames) {
            const Frames estimate =
                Frames::NullaryExpr(frames.size(), certainty.size(), [&](Index row, Index node) {
                    // Far from any visit, a borrowed cycle fades to the mean.
                    return cycles->valueAt(frames.first + row, node) *
                           std::min(1.0F, 2 * std::sqrt(certainty[node]));
                });
            return withNormalInterval(estimate, certainty.replicate(frames.size(), 1));
        };
    };
}

Method lowRankMethod(const ReconstructionInput& input) {
    return [&input](const Visits& visible) -> Predictor {
        const auto completion = std::make_shared<const LowRank>(input, visible);
        return [&input, visible, completion](Span frames) {
            const Frames measured = valuesIn(visible, frames, input.space.rows());
            return withNormalInterval(completion->estimate(frames),
                                      krigeFrames(input, measured)[1]);
        };
    };
}

std::array<Frames, 2> krigeFrames(const ReconstructionInput& input, const Frames& values) {
    Frames estimate = Frames::Zero(values.rows(), values.cols());
    Frames certainty = estimate;
    for (const auto& [frames, sites] : siteRuns(values)) {
        if (sites.empty())
            continue;
        const auto rows = Eigen::seqN(frames.first, frames.size());
        const Kriging kriging(input.space, input.valueCovariance, sites);
        estimate(rows, Eigen::indexing::all) = kriging.estimate(values(rows, sites));
        estimate(rows, sites) = values(rows, sites);
        certainty(rows, Eigen::indexing::all).rowwise() = kriging.certainty();
        certainty(rows, sites).setOnes();
    }
    return {estimate, certainty};
}

} // namespace atrialab
