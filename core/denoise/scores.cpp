#include "denoise/scores.h"

#include "denoise/measures.h"

namespace atrialab {
namespace {

Eigen::VectorXd withoutOffset(const Signal& signal) {
    return signal.cast<double>().array() - signal.cast<double>().mean();
}

} // namespace

double correlationOf(const Signal& clean, const Signal& estimate) {
    return withoutOffset(clean).normalized().dot(withoutOffset(estimate).normalized());
}

double meanSquaredError(const Signal& clean, const Signal& estimate) {
    return (withoutOffset(estimate - clean) / heightOf(clean)).array().square().mean();
}

BeatScore scoreBeat(const Signal& clean, const Signal& estimate) {
    BeatScore score{correlationOf(clean, estimate), meanSquaredError(clean, estimate), notMeasured};
    // Both are measured near the clean beat's upstroke, so that finding it is not what is scored.
    const std::vector<Upstroke> upstrokes = findMapBeats(clean).upstrokes;
    if (upstrokes.empty())
        return score;
    const double truthMs = measureBeats(clean, upstrokes).front().apdMs(90);
    const double foundMs = measureBeats(estimate, upstrokes).front().apdMs(90);
    score.apd90ErrorMs = std::abs(
        (std::isnan(foundMs) ? std::numeric_limits<double>::infinity() : foundMs) - truthMs);
    return score;
}

} // namespace atrialab
