#include "mapping/validation/blend.h"

#include "mapping/methods/baselines.h"

namespace atrialab {
namespace {

constexpr std::size_t partCount = 4;
using Shares = std::array<float, partCount>;

/// `partOf` is asked only for the first part, whose states are kept, and those with a share.
Prediction mix(const Shares& shares, const std::function<Prediction(std::size_t)>& partOf) {
    Prediction sum;
    for (std::size_t index = 0; index < partCount; ++index) {
        if (index > 0 && shares[index] == 0)
            continue;
        const Prediction part = partOf(index);
        if (index == 0)
            sum.states = part.states;
        for (const auto level : {&Prediction::lower, &Prediction::median, &Prediction::upper}) {
            if ((sum.*level).size() == 0)
                (sum.*level).setZero(part.median.rows(), part.median.cols());
            sum.*level += shares[index] * part.*level;
        }
    }
    return sum;
}

std::vector<Shares> allQuarters() {
    const auto quarters = [](int count) { return static_cast<float>(count) / 4; };
    std::vector<Shares> all;
    for (int second = 0; second <= 4; ++second)
        for (int third = 0; second + third <= 4; ++third)
            for (int fourth = 0; second + third + fourth <= 4; ++fourth)
                all.push_back({quarters(4 - second - third - fourth), quarters(second),
                               quarters(third), quarters(fourth)});
    return all;
}

Shares bestShares(const std::array<Method, partCount>& parts,
                  const std::vector<HoldOutWindow>& trials) {
    std::array<std::vector<Prediction>, partCount> predictions;
    for (std::size_t part = 0; part < partCount; ++part)
        predictions[part] = predictWindows(trials, parts[part]);
    const auto errorWith = [&](const Shares& shares) {
        std::vector<Prediction> mixed;
        mixed.reserve(trials.size());
        for (std::size_t trial = 0; trial < trials.size(); ++trial)
            mixed.push_back(
                mix(shares, [&](std::size_t part) { return predictions[part][trial]; }));
        return scoreWindows(trials, mixed).meanError;
    };
    Shares best{1};
    double errorToBeat = 0.95 * errorWith(best); // A smaller gain is likely luck.
    for (const Shares& shares : allQuarters()) {
        if (const double error = errorWith(shares); error < errorToBeat) {
            best = shares;
            errorToBeat = error;
        }
    }
    return best;
}

} // namespace

Blend leanOnBaselines(const ReconstructionInput& input, const Method& method,
                      const std::vector<HoldOutWindow>& trials) {
    const std::array parts{method, templateMethod(input), krigingMethod(input),
                           constantMethod(input)};
    constexpr std::array<const char*, partCount> names{"", "template", "kriging", "constant"};
    const Shares shares = bestShares(parts, trials);
    const Method blended = [parts, shares](const Visits& visible) -> Predictor {
        std::array<Predictor, partCount> predictors;
        for (std::size_t part = 0; part < partCount; ++part)
            if (part == 0 || shares[part] > 0)
                predictors[part] = parts[part](visible);
        return [predictors, shares](Span frames) {
            return mix(shares, [&](std::size_t part) { return predictors[part](frames); });
        };
    };
    Blend blend{blended};
    for (std::size_t part = 1; part < partCount; ++part)
        if (shares[part] > 0)
            blend.baselineShares[names[part]] = shares[part];
    return blend;
}

} // namespace atrialab
