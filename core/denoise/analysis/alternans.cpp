#include "denoise/analysis/alternans.h"

#include "denoise/diastole.h"

#include <unsupported/Eigen/SpecialFunctions>

namespace atrialab {
namespace {

int parityOf(Index beat) {
    return beat % 2 == 0 ? 1 : -1;
}

/// Its size is positive if the even beats are the larger. Flagged beats are left out, and the
/// others keep their turn.
std::optional<Alternans> alternationIn(const Eigen::VectorXd& values, Span beats) {
    Eigen::Matrix4d sums = Eigen::Matrix4d::Zero();
    for (Index beat = beats.first; beat < beats.end; ++beat) {
        const Eigen::Vector4d row(1, static_cast<double>(beat - beats.first), 0.5 * parityOf(beat),
                                  values[beat]);
        if (row.allFinite())
            sums += row * row.transpose();
    }
    if (sums(0, 0) < 0.75 * static_cast<double>(beats.size()))
        return std::nullopt;
    const Eigen::Matrix3d inverse = sums.topLeftCorner<3, 3>().inverse();
    const Eigen::Vector3d terms = inverse * sums.col(3).head<3>();
    const double freedom = sums(0, 0) - 3;
    const double variance =
        std::max(sums(3, 3) - terms.dot(sums.col(3).head<3>()), 1e-12 * sums(3, 3)) / freedom;
    const double tSquared = terms[2] * terms[2] / (variance * inverse(2, 2));
    if (!std::isfinite(tSquared))
        return std::nullopt;
    return Alternans{
        terms[2], Eigen::numext::betainc(freedom / 2, 0.5, freedom / (freedom + tSquared)), beats};
}

/// The beat, no earlier than `earliest`, from which on the evidence for the alternation is
/// strongest. Each beat's counts up to the size, so that a growing alternans does not move its
/// onset.
Index onsetOf(const Eigen::VectorXd& values, const Alternans& first, Index earliest) {
    Index onset = first.beats.first;
    double sum = 0;
    double best = 0;
    for (Index beat = first.beats.end - 2; beat >= earliest; --beat) {
        const double share = parityOf(beat) * (values[beat] - values[beat + 1]) / first.size;
        sum += std::isnan(share) ? 0 : std::clamp(share, -1.0, 1.0) - 0.4;
        if (sum > best) {
            best = sum;
            onset = beat;
        }
    }
    return onset;
}

} // namespace

std::optional<Alternans> alternansOf(const BeatSeries& series, double SeriesBeat::*measure,
                                     double leastSize) {
    const Index count = std::ssize(series);
    const Eigen::VectorXd values =
        Eigen::VectorXd::NullaryExpr(count, [&](Index beat) { return series[beat].*measure; });
    // Cycles that alternate, as in bigeminy, make durations alternate in any heart.
    const auto followsOn = [&](Index beat) {
        return beat > 0 && (areLikeCycles(series[beat].cycleMs, series[beat - 1].cycleMs) ||
                            (beat == 1 && std::isfinite(series[beat].cycleMs)));
    };
    std::vector<std::pair<Alternans, Index>> tried; // With the start of its run.
    for (const Span run : spansWhere(count, followsOn))
        for (const Index length : {8, 16, 32, 64})
            for (Index end = run.end; end - length >= run.first - 1; end -= length / 2)
                if (const auto found = alternationIn(values, {end - length, end}))
                    tried.emplace_back(*found, run.first - 1);
    if (tried.empty())
        return std::nullopt;

    const auto isSignificant = [&](const Alternans& found) {
        return found.pValue < 0.05 && std::abs(found.size) >= leastSize;
    };
    for (auto& [found, earliest] : tried)
        found.pValue = std::min(1.0, found.pValue * static_cast<double>(tried.size()));
    Alternans best = std::ranges::min(tried, {}, [&](const auto& entry) {
                         return std::tuple(!isSignificant(entry.first), entry.first.pValue,
                                           -entry.first.beats.size());
                     }).first;
    if (isSignificant(best)) {
        const auto first = std::ranges::min(tried, {}, [&](const auto& entry) {
            return std::pair(!isSignificant(entry.first), entry.first.beats.end);
        });
        best.onset = onsetOf(values, first.first, first.second);
    }
    best.size = std::abs(best.size);
    return best;
}

} // namespace atrialab
