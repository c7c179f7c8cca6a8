#include "mapping/validation/reconstruction.h"

#include "base/parallel.h"
#include "geometry/geodesics.h"
#include "mapping/methods/baselines.h"
#include "mapping/phase/preparation.h"
#include "mapping/validation/calibration.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

struct SelfCheck {
    double againstKriging = 1; ///< This method's error over kriging's.
    double againstConstant = 1;
    double againstChannelMean = 1;

    Index sites = 1;

    /// The fewer sites were held out, the more a gain may be luck.
    bool showsSkill() const {
        return againstConstant < 0.98 - 0.35 / std::sqrt(sites) && againstChannelMean < 0.95;
    }
};

SelfCheck checkOn(const ReconstructionInput& input, const std::vector<Prediction>& predictions,
                  const HeldOut& heldOut) {
    const double error = scoreWindows(heldOut.checking, predictions).meanError;
    const auto over = [&](const Method& baseline) {
        return (error + 1e-9) / (scoreOn(heldOut.checking, baseline).meanError + 1e-9);
    };
    return {over(krigingMethod(input)), over(constantMethod(input)), over(channelMeanMethod(input)),
            heldOut.split.heldOutSites};
}

std::string inWords(const SelfCheck& check, const Calibration& calibration, Index allSites) {
    std::string words = fmt::format(
        "On measurements held out at {} of {} sites, this map's error was {:.2f} times kriging's "
        "and {:.2f} times a constant's.",
        check.sites, allSites, check.againstKriging, check.againstConstant);
    const auto [near, far] = calibration.knots();
    words += fmt::format(" To hold 80% of them, its intervals were made {:.1f} times as wide at "
                         "{:.3g} mm from an electrode, and {:.1f} times at {:.3g} mm.",
                         near.factor, near.distanceMm, far.factor, far.distanceMm);
    words += fmt::format(
        " Its error was {:.2f} times that of the mean of all channels, which knows no positions.",
        check.againstChannelMean);
    if (!check.showsSkill())
        words += " That is no evidence that it can predict this recording, so only the measured "
                 "sites count as supported.";
    return words;
}

/// Calibrated, and with the measured samples in place of their estimates.
Prediction predictAll(const ReconstructionInput& input, const Method& method,
                      const Calibration& calibration, const Progress& progress) {
    constexpr Index windowFrames = 64;
    constexpr Index windowsPerReport = 16;
    const Index frameCount = input.observations.frameCount;
    const Index nodeCount = input.space.rows();
    const Visits visits = input.observations.all();
    const Predictor predict = method(visits);
    Prediction whole{Frames(frameCount, nodeCount), Frames(frameCount, nodeCount),
                     Frames(frameCount, nodeCount),
                     Frames(frameCount, predict({0, 1}).states.cols())};
    for (Index start = 0; start < frameCount; start += windowsPerReport * windowFrames) {
        progress(static_cast<double>(start) / static_cast<double>(frameCount), "Reconstructing");
        parallelFor(windowsPerReport, [&](Index window) {
            const Index first = start + window * windowFrames;
            const Span frames = overlap({first, first + windowFrames}, {0, frameCount});
            if (frames.size() <= 0)
                return;
            Prediction part = predict(frames);
            const Frames measured = valuesIn(visits, frames, nodeCount);
            calibration.apply(part, measured);
            for (const auto level : {&Prediction::lower, &Prediction::median, &Prediction::upper})
                (whole.*level).middleRows(first, frames.size()) =
                    measured.array().isNaN().select(part.*level, measured);
            if (part.states.size() > 0)
                whole.states.middleRows(first, frames.size()) = part.states;
        });
    }
    return whole;
}

Frames onlyMeasuredSupport(const Observations& observations) {
    Frames support = Frames::Zero(observations.frameCount, observations.nodeCount);
    for (const Visit& visit : observations.visits)
        support.col(visit.node).segment(visit.firstFrame, visit.values.size()).setOnes();
    return support;
}

/// How much narrower the interval is, over a cycle, than that of a constant. It also fades with
/// distance from the measured nodes, where no check can tell whether the interval is right.
Frames supportOf(const ReconstructionInput& input, const Prediction& prediction) {
    const Visits visits = input.observations.all();
    const Prediction ignorance = constantMethod(input)(visits)({0, 1});
    // A signal that is nearly always at rest has quantiles that say nothing of its size.
    const float widest = std::max(1.0F, ignorance.upper(0) - ignorance.lower(0));
    const double reachMm = 30 * lengthScaleOf(input.graph);
    const Eigen::VectorXd distancesMm = Geodesics(input.graph).distancesMm(visitedNodes(visits));
    const Index halfCycle = std::lround(0.5 / input.observations.cyclesPerFrame);

    Frames support(prediction.median.rows(), prediction.median.cols());
    for (Index node = 0; node < support.cols(); ++node) {
        const Signal widths =
            movingMean(prediction.upper.col(node) - prediction.lower.col(node), halfCycle);
        const auto ceiling = static_cast<float>(2 * (1 - distancesMm[node] / reachMm));
        support.col(node) = (1 - widths.array() / widest).min(ceiling).max(0).min(1);
    }
    return support;
}

} // namespace

void requireEnoughSites(std::size_t sites) {
    if (sites < fewestSites)
        throw Error("a map needs usable signals from at least {} places on the wall, and this "
                    "recording has {}",
                    fewestSites, sites);
}

void requireEnoughData(const Observations& observations) {
    constexpr double fewestCycles = 3;
    requireEnoughSites(visitedNodes(observations.all()).size());
    const double cycles =
        observations.cyclesPerFrame * static_cast<double>(observations.frameCount);
    if (cycles < fewestCycles)
        throw Error("a map needs at least {} cycles of the rhythm, and this recording has {:.1f}",
                    fewestCycles, cycles);
}

HeldOut::HeldOut(const ReconstructionInput& input, Random random) : split(holdOut(input, random)) {
    for (int trial = 0; trial < 16; ++trial)
        for (std::vector<HoldOutWindow>* trials : {&stopping, &checking})
            trials->push_back(
                drawHoldOutWindow(input, input.observations.all(), split.heldOut, random));
}

SurfaceMap reconstruct(const ReconstructionInput& input, const Method& method,
                       const HeldOut& heldOut, const Doubts& doubts, const Progress& progress) {
    const Observations& observations = input.observations;
    progress(0, "Checking on held-out measurements");
    const std::vector<Prediction> checked = predictWindows(heldOut.checking, method);
    const SelfCheck check = checkOn(input, checked, heldOut);
    const Calibration calibration(input, heldOut.checking, checked, check.sites);
    Prediction prediction = predictAll(input, method, calibration, progress.part(0.2, 1));
    if (!prediction.lower.allFinite() || !prediction.upper.allFinite())
        throw Error("the reconstruction holds NaN; the model's weights may be damaged");

    const bool trusted = check.showsSkill() && !doubts.positions;
    Frames support = trusted ? supportOf(input, prediction) : onlyMeasuredSupport(observations);
    for (const Span frames : doubts.frames)
        support.middleRows(frames.first, frames.size()).setZero();
    const auto inUnits = [&](Frames& standard) {
        standard = (standard.cast<double>().array() * observations.scale + observations.offset)
                       .cast<float>();
        return std::move(standard);
    };
    SurfaceMap map{.mesh = input.graph,
                   .timeline = observations.timeline,
                   .origin = Origin::Imputed,
                   .values = inUnits(prediction.median),
                   .lower = inUnits(prediction.lower),
                   .upper = inUnits(prediction.upper),
                   .support = std::move(support),
                   .selfCheck = inWords(check, calibration, heldOut.split.allSites),
                   .hiddenStates = std::move(prediction.states)};
    for (const Visit& visit : observations.visits)
        map.measured.push_back({visit.node, visit.frames()});
    map.conclusion = trusted ? fmt::format("The data supports {:.0f}% of the wall; this method "
                                           "does not say how good its activation times are.",
                                           100 * map.supportedShare())
                             : onlyMeasuredConclusion;
    return map;
}

} // namespace atrialab
