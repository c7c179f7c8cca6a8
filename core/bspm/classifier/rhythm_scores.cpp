#include "bspm/classifier/rhythm_scores.h"

#include "base/random.h"
#include "base/statistics.h"

#include <map>
#include <optional>
#include <set>

namespace atrialab {
namespace {

constexpr double noScore = std::numeric_limits<double>::quiet_NaN();

double meanOrNone(const Mean& mean) {
    return mean.weight() > 0 ? mean.value() : noScore;
}

bool isProportion(RhythmMetric metric) {
    return metric != RhythmMetric::F1 && metric != RhythmMetric::Auc &&
           metric != RhythmMetric::LogLoss;
}

/// Whether the prediction is a success of that proportion; empty if it is no trial of it.
std::optional<bool> successIn(RhythmMetric metric, const RhythmPrediction& prediction) {
    const bool isAf = prediction.truth.rhythm != RhythmClass::Sinus;
    const bool saysAf =
        prediction.answer == RhythmClass::AfFibrosis || prediction.answer == RhythmClass::AfRotors;
    if (metric == RhythmMetric::Sensitivity)
        return isAf ? std::optional(saysAf) : std::nullopt;
    if (metric == RhythmMetric::Precision)
        return saysAf ? std::optional(isAf) : std::nullopt;
    if (metric == RhythmMetric::Specificity && isAf)
        return std::nullopt;
    return prediction.answer == prediction.truth.rhythm;
}

std::pair<double, double> wilsonInterval(RhythmMetric metric,
                                         const std::vector<RhythmPrediction>& predictions) {
    constexpr double z = 1.959964;
    std::set<int> individuals;
    for (const RhythmPrediction& prediction : predictions)
        if (successIn(metric, prediction).has_value())
            individuals.insert(prediction.truth.individual);
    const auto trials = static_cast<double>(individuals.size());
    const double share = scoreOf(metric, predictions);
    const double centre = (trials * share + z * z / 2) / (trials + z * z);
    const double reach = z * std::sqrt(trials * share * (1 - share) + z * z / 4) / (trials + z * z);
    return {centre - reach, centre + reach};
}

std::pair<double, double> bootstrapInterval(RhythmMetric metric,
                                            const std::vector<RhythmPrediction>& predictions) {
    std::map<int, std::vector<RhythmPrediction>> byIndividual;
    for (const RhythmPrediction& prediction : predictions)
        byIndividual[prediction.truth.individual].push_back(prediction);
    std::map<RhythmClass, std::vector<const std::vector<RhythmPrediction>*>> strata;
    for (const auto& [individual, own] : byIndividual)
        strata[own.front().truth.rhythm].push_back(&own);
    Random random(1);
    std::vector<double> scores(400);
    for (double& score : scores) {
        std::vector<RhythmPrediction> resampled;
        for (const auto& [rhythm, individuals] : strata)
            for (std::size_t draw = 0; draw < individuals.size(); ++draw)
                std::ranges::copy(*random.pick(individuals), std::back_inserter(resampled));
        score = scoreOf(metric, resampled);
    }
    return {quantile(scores, 0.025), quantile(scores, 0.975)};
}

} // namespace

double scoreOf(RhythmMetric metric, const std::vector<RhythmPrediction>& predictions) {
    if (metric == RhythmMetric::F1)
        return macroScores(confusionOf(predictions)).f1;
    Mean mean;
    if (metric == RhythmMetric::Auc) {
        for (int rhythm = 0; rhythm < rhythmClassCount; ++rhythm)
            if (const auto curve = rocCurve(predictions, static_cast<RhythmClass>(rhythm));
                !curve.empty())
                mean.add(areaUnder(curve));
        return meanOrNone(mean);
    }
    for (const RhythmPrediction& prediction : predictions) {
        if (metric == RhythmMetric::LogLoss)
            mean.add(
                -std::log(prediction.probabilities[static_cast<int>(prediction.truth.rhythm)]));
        else if (const auto success = successIn(metric, prediction))
            mean.add(*success ? 1 : 0);
    }
    return meanOrNone(mean);
}

std::pair<double, double> intervalOf(RhythmMetric metric,
                                     const std::vector<RhythmPrediction>& predictions) {
    return isProportion(metric) ? wilsonInterval(metric, predictions)
                                : bootstrapInterval(metric, predictions);
}

Confusion confusionOf(const std::vector<RhythmPrediction>& predictions) {
    Confusion counts = Confusion::Zero(rhythmClassCount, rhythmClassCount + 1);
    for (const RhythmPrediction& prediction : predictions)
        ++counts(static_cast<int>(prediction.truth.rhythm), static_cast<int>(prediction.answer));
    return counts;
}

std::vector<RocPoint> rocCurve(const std::vector<RhythmPrediction>& predictions,
                               RhythmClass rhythm) {
    std::vector<RankedExample> examples;
    examples.reserve(predictions.size());
    for (const RhythmPrediction& prediction : predictions)
        examples.push_back({prediction.truth.rhythm == rhythm,
                            prediction.probabilities[static_cast<int>(rhythm)]});
    return rocCurve(examples);
}

} // namespace atrialab
