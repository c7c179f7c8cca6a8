#include "mapping/reconstruction.h"

#include "base/parallel.h"
#include "geometry/geodesics.h"
#include "mapping/baselines.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

struct SelfCheck {
    double againstKriging = 1; ///< This method's error over kriging's.
    double againstConstant = 1;
    double widening = 1;

    Index sites = 1;

    /// The fewer sites were held out, the more a gain may be luck.
    bool showsSkill() const { return againstConstant < 0.98 - 0.35 / std::sqrt(sites); }
};

SelfCheck checkOn(const Scene& scene, const Method& method, const HeldOut& heldOut) {
    const std::vector<Trial>& trials = heldOut.checking;
    const TrialScore score = scoreOn(trials, method);
    const auto over = [&](const Method& baseline) {
        return (score.meanError + 1e-9) / (scoreOn(trials, baseline).meanError + 1e-9);
    };
    // A few electrodes can prove intervals too narrow, but not too wide.
    return {over(krigingMethod(scene)), over(constantMethod(scene)), std::max(score.widening, 1.0),
            heldOut.split.heldOutSites};
}

std::string inWords(const SelfCheck& check, Index allSites) {
    std::string words = fmt::format(
        "On measurements held out at {} of {} sites, this map's error was {:.2f} times kriging's "
        "and {:.2f} times a constant's.",
        check.sites, allSites, check.againstKriging, check.againstConstant);
    if (check.widening > 1.05)
        words += fmt::format(" Its intervals were widened {:.1f} times to hold 80% of them.",
                             check.widening);
    if (!check.showsSkill())
        words += " That is no evidence that it can predict this recording, so only the measured "
                 "sites count as supported.";
    return words;
}

Prediction predictAll(const Scene& scene, const Method& method, const Progress& progress) {
    constexpr Index windowFrames = 64;
    constexpr Index windowsPerReport = 16;
    const Index frameCount = scene.observations.frameCount;
    const Frames blank(frameCount, scene.space.rows());
    Prediction whole{blank, blank, blank};
    const Predictor predict = method(scene.observations.all());
    for (Index start = 0; start < frameCount; start += windowsPerReport * windowFrames) {
        progress(static_cast<double>(start) / static_cast<double>(frameCount), "Reconstructing");
        parallelFor(windowsPerReport, [&](Index window) {
            const Index first = start + window * windowFrames;
            const Index length = std::min(windowFrames, frameCount - first);
            if (length <= 0)
                return;
            const Prediction part = predict({first, first + length});
            for (const auto level : {&Prediction::lower, &Prediction::median, &Prediction::upper})
                (whole.*level).middleRows(first, length) = part.*level;
        });
    }
    return whole;
}

/// How much narrower the interval is, over a cycle, than that of a constant. It also fades with
/// distance from the measured nodes, where no check can tell whether the interval is right.
Frames supportOf(const Scene& scene, const Prediction& prediction) {
    const Visits visits = scene.observations.all();
    const Prediction ignorance = constantMethod(scene)(visits)({0, 1});
    // A signal that is nearly always at rest has quantiles that say nothing of its size.
    const float widest = std::max(1.0F, ignorance.upper(0) - ignorance.lower(0));
    constexpr double reachMm = 30;
    const Eigen::VectorXd distancesMm = Geodesics(scene.graph).distancesMm(visitedNodes(visits));
    const Index halfCycle = std::lround(0.5 / scene.observations.cyclesPerFrame);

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

void requireEnoughData(const Observations& observations) {
    constexpr std::size_t fewestSites = 3;
    constexpr double fewestCycles = 3;
    if (const std::size_t sites = visitedNodes(observations.all()).size(); sites < fewestSites)
        throw Error("a map needs usable signals from at least {} places on the wall, and this "
                    "recording has {}",
                    fewestSites, sites);
    const double cycles =
        observations.cyclesPerFrame * static_cast<double>(observations.frameCount);
    if (cycles < fewestCycles)
        throw Error("a map needs at least {} cycles of the rhythm, and this recording has {:.1f}",
                    fewestCycles, cycles);
}

HeldOut::HeldOut(const Scene& scene, Random random) : split(holdOut(scene, random)) {
    for (int trial = 0; trial < 16; ++trial)
        for (std::vector<Trial>* trials : {&stopping, &checking})
            trials->push_back(drawTrial(scene, scene.observations.all(), split.heldOut, random));
}

SurfaceMap reconstruct(const Scene& scene, const Method& method, const HeldOut& heldOut,
                       const Progress& progress) {
    const Observations& observations = scene.observations;
    progress(0, "Checking on held-out measurements");
    const SelfCheck check = checkOn(scene, method, heldOut);
    Prediction prediction = predictAll(scene, method, progress.part(0.2, 1));
    if (!prediction.lower.allFinite() || !prediction.upper.allFinite())
        throw Error("the reconstruction holds NaN; the model's weights may be damaged");

    const Frames measured =
        valuesIn(observations.all(), {0, observations.frameCount}, observations.nodeCount);
    for (Frames* level : {&prediction.lower, &prediction.upper})
        *level =
            prediction.median + static_cast<float>(check.widening) * (*level - prediction.median);
    for (Frames* level : {&prediction.lower, &prediction.median, &prediction.upper})
        *level = measured.array().isNaN().select(*level, measured);

    const auto inUnits = [&](const Frames& standard) -> Frames {
        return (standard.cast<double>().array() * observations.scale + observations.offset)
            .cast<float>();
    };
    return {.mesh = scene.graph,
            .timeline = observations.timeline,
            .origin = Origin::Imputed,
            .values = inUnits(prediction.median),
            .lower = inUnits(prediction.lower),
            .upper = inUnits(prediction.upper),
            .support = check.showsSkill() ? supportOf(scene, prediction)
                                          : measured.array().isFinite().cast<float>(),
            .selfCheck = inWords(check, heldOut.split.allSites)};
}

} // namespace atrialab
