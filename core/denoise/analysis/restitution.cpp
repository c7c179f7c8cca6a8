#include "denoise/analysis/restitution.h"

#include "base/random.h"
#include "base/statistics.h"

#include <numeric>
#include <span>

namespace atrialab {
namespace {

constexpr double pacedTolerance = 0.012;
constexpr Index fewestRestitutionPoints = 5;

std::vector<Index> prematureBeatsOf(const BeatSeries& series) {
    const std::vector<Span> runs = steadyRunsOf(series, pacedTolerance);
    std::map<Index, double> driveMsOf;
    for (std::size_t run = 1; run < runs.size(); ++run) {
        const Index beat = runs[run].first;
        if (runs[run - 1].size() >= 3 && runs[run].size() == 1 &&
            series[beat].cycleMs < series[beat - 1].cycleMs)
            driveMsOf[beat] = series[beat - 1].cycleMs;
    }
    std::vector<Index> commonest;
    for (const auto& drive : driveMsOf) {
        std::vector<Index> alike;
        for (const auto& other : driveMsOf)
            if (std::abs(other.second - drive.second) < 0.03 * drive.second)
                alike.push_back(other.first);
        if (alike.size() > commonest.size())
            commonest = alike;
    }
    return commonest;
}

constexpr Index settledBeats = 4;

std::vector<Index> settledBeatsOf(const BeatSeries& series) {
    std::vector<Index> beats;
    for (const Span run : steadyRunsOf(series, pacedTolerance))
        for (Index beat = run.end - settledBeats; run.size() >= 7 && beat < run.end; ++beat)
            beats.push_back(beat);
    return beats;
}

/// At one rate, a long beat shortens the next interval, and that slope is no restitution.
bool spansCycles(const BeatSeries& series, const std::vector<Index>& beats) {
    std::vector<double> cyclesMs(beats.size());
    std::ranges::transform(beats, cyclesMs.begin(),
                           [&](Index beat) { return series[beat].cycleMs; });
    std::ranges::sort(cyclesMs);
    // Nor do one or two stray cycles make a curve.
    const auto distinct = std::unique(cyclesMs.begin(), cyclesMs.end(),
                                      [](double kept, double next) { return next < 1.03 * kept; });
    return std::ssize(beats) >= fewestRestitutionPoints && distinct - cyclesMs.begin() >= 4 &&
           *(distinct - 1) >= 1.1 * cyclesMs.front();
}

/// Scored by how many of the beats lie in trains, so that a few chance runs make no protocol.
PacingProtocol protocolOf(const BeatSeries& series) {
    Index inTrains = 0;
    for (const Span run : steadyRunsOf(series, pacedTolerance))
        inTrains += run.size() >= 3 ? run.size() : 0;
    if (2 * inTrains < std::ssize(series))
        return PacingProtocol::BeatToBeat;
    if (spansCycles(series, prematureBeatsOf(series)))
        return PacingProtocol::S1S2;
    return spansCycles(series, settledBeatsOf(series)) ? PacingProtocol::Dynamic
                                                       : PacingProtocol::BeatToBeat;
}

/// For each τ the rest is linear, so only τ is searched, on ever finer grids.
RestitutionFit fitRestitution(const Eigen::ArrayXd& diastolicMs, const Eigen::ArrayXd& apdMs) {
    const double shortestMs = diastolicMs.minCoeff();
    RestitutionFit best{.tauMs = 150, .rmsMs = std::numeric_limits<double>::infinity()};
    for (const double ratio : {1.8, 1.15, 1.03, 1.006}) {
        const double centreMs = best.tauMs;
        for (int step = -5; step <= 5; ++step) {
            const double tauMs = std::clamp(centreMs * std::pow(ratio, step), 10.0, 3000.0);
            const Eigen::ArrayXd decay = ((shortestMs - diastolicMs) / tauMs).exp();
            const Eigen::ArrayXd centred = decay - decay.mean();
            const double depthMs = -(centred * apdMs).sum() / (centred.square().sum() + 1e-12);
            const double plateauMs = apdMs.mean() + depthMs * decay.mean();
            if (const double rmsMs =
                    std::sqrt((plateauMs - depthMs * decay - apdMs).square().mean());
                rmsMs < best.rmsMs)
                best = {plateauMs, depthMs, tauMs, shortestMs, rmsMs};
        }
    }
    return best;
}

} // namespace

Restitution restitutionOf(const BeatSeries& series, std::optional<PacingProtocol> protocol) {
    Restitution curve{protocol ? *protocol : protocolOf(series)};
    if (curve.protocol == PacingProtocol::BeatToBeat) {
        curve.beats.resize(series.size());
        std::iota(curve.beats.begin(), curve.beats.end(), 0);
    } else {
        curve.beats = curve.protocol == PacingProtocol::S1S2 ? prematureBeatsOf(series)
                                                             : settledBeatsOf(series);
    }
    std::erase_if(curve.beats, [&](Index beat) {
        return std::isnan(series[beat].diastolicMs + series[beat].apd90Ms);
    });
    if (!spansCycles(series, curve.beats))
        return curve;

    const Index count = std::ssize(curve.beats);
    const Eigen::ArrayXd diastolicMs = Eigen::ArrayXd::NullaryExpr(
        count, [&](Index point) { return series[curve.beats[point]].diastolicMs; });
    const Eigen::ArrayXd apdMs = Eigen::ArrayXd::NullaryExpr(
        count, [&](Index point) { return series[curve.beats[point]].apd90Ms; });
    const RestitutionFit fit = fitRestitution(diastolicMs, apdMs);
    curve.fit = fit;

    // Residuals are drawn, not points, so that each draw has the same shortest interval. The fit
    // has taken three degrees of freedom from them.
    const Eigen::ArrayXd fitted = diastolicMs.unaryExpr([&](double ms) { return fit.apdMsAt(ms); });
    const Eigen::ArrayXd residuals =
        (apdMs - fitted) * std::sqrt(static_cast<double>(count) / static_cast<double>(count - 3));
    Random random(0);
    std::vector<double> slopes(200);
    for (double& slope : slopes)
        slope = fitRestitution(diastolicMs, fitted.unaryExpr([&](double ms) {
                    return ms + random.pick(std::span(residuals.data(), count));
                })).steepestSlope();
    curve.lowestSlope = quantile(slopes, 0.025);
    curve.highestSlope = quantile(slopes, 0.975);
    return curve;
}

} // namespace atrialab
