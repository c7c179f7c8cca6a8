#include "cohort/evaluation.h"

#include "base/statistics.h"

namespace atrialab {
namespace {

/// How many points the rotors of `map` have, and how many of them `other` has too.
std::pair<double, double> countMatches(const SurfaceMap& map, const SurfaceMap& other,
                                       bool onlyLikely = false) {
    std::multimap<Index, Singularity> others;
    for (const Track& track : other.tracks)
        for (const Singularity& point : track.points)
            if (track.kind == TrackKind::Rotor)
                others.emplace(map.timeline.nearestSample(other.timeline.timeS(point.frame)),
                               point);
    const Index reach = map.timeline.samplesIn(0.03);
    std::pair<double, double> counts;
    for (const Track& track : map.tracks) {
        if (track.kind != TrackKind::Rotor)
            continue;
        for (const Singularity& point : track.points) {
            const auto matches = [&](const auto& entry) {
                return entry.second.charge == point.charge &&
                       (entry.second.position - point.position).norm() <= 10;
            };
            if (onlyLikely && !(std::abs(point.probability - 0.8) <= 0.1))
                continue;
            ++counts.first;
            if (std::any_of(others.lower_bound(point.frame - reach),
                            others.upper_bound(point.frame + reach), matches))
                ++counts.second;
        }
    }
    return counts;
}

} // namespace

double periodicityOf(const SurfaceMap& map) {
    const Eigen::MatrixXcf phasors = map.phase.unaryExpr([](float phase) {
        return std::isnan(phase) ? std::complex<float>() : std::polar(1.0F, phase);
    });
    // Power iteration finds the largest singular value.
    Eigen::VectorXcf lags = phasors.row(phasors.rows() / 2).adjoint();
    for (int round = 0; round < 20; ++round)
        lags = (phasors.adjoint() * (phasors * lags)).normalized();
    return (phasors * lags).squaredNorm() / phasors.squaredNorm();
}

double RotorScore::f1() const {
    const double precision = shownAndTrue / std::max(1.0, shown);
    const double recall = realAndShown / real;
    return 2 * precision * recall / std::max(1e-9, precision + recall);
}

RotorScore scoreRotors(const SurfaceMap& map, const SurfaceMap& truth) {
    const auto [shown, shownAndTrue] = countMatches(map, truth);
    const auto [real, realAndShown] = countMatches(truth, map);
    const auto [likely, likelyAndTrue] = countMatches(map, truth, true);
    return {shown, shownAndTrue, real, realAndShown, likely, likelyAndTrue};
}

MapScore scoreMap(const SurfaceMap& map, const Frames& truth, const Frames& measured) {
    Mean error;
    Mean inside;
    for (Index cell = 0; cell < truth.size(); ++cell) {
        if (!std::isnan(measured(cell)))
            continue;
        error.add(std::abs(truth(cell) - map.values(cell)));
        inside.add(map.lower(cell) <= truth(cell) && truth(cell) <= map.upper(cell) ? 1 : 0);
    }
    return {error.value(), inside.value()};
}

} // namespace atrialab
