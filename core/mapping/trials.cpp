#include "mapping/trials.h"

#include "base/parallel.h"
#include "base/statistics.h"

#include <set>

namespace atrialab {
namespace {

constexpr Index trialFrames = 48;

/// A node that is measured for half of the recording has a fixed electrode.
std::vector<bool> fixedNodes(const Observations& observations) {
    std::vector<bool> fixed;
    for (const float frames : framesAtNodes(observations.all(), observations.nodeCount))
        fixed.push_back(2 * frames >= static_cast<float>(observations.frameCount));
    return fixed;
}

template <typename Predicate>
Visits visitsWhere(const Visits& visits, const Predicate& holds) {
    Visits chosen;
    std::ranges::copy_if(visits, std::back_inserter(chosen), holds);
    return chosen;
}

bool isDuring(const Visit* visit, Span frames) {
    return overlap(visit->frames(), frames).size() > 0;
}

/// Inside the visit, or around it if it is short.
Span drawWindow(const Visit& visit, Index frameCount, Random& random) {
    const Index length = std::min(trialFrames, frameCount);
    const Index slack = visit.values.size() - length;
    const Index first = visit.firstFrame + (slack >= 0 ? random.below(slack + 1) : slack / 2);
    const Index inside = std::clamp<Index>(first, 0, frameCount - length);
    return {inside, inside + length};
}

double pinball(double error, double level) {
    return std::max(level * error, (level - 1) * error);
}

} // namespace

VisitSplit holdOut(const Scene& scene, Random& random) {
    const Visits all = scene.observations.all();
    const std::vector<bool> fixed = fixedNodes(scene.observations);
    std::vector<int> nodes = random.shuffled(
        visitedNodes(visitsWhere(all, [&](const Visit* visit) { return fixed[visit->node]; })));
    const Visits moving = visitsWhere(all, [&](const Visit* visit) { return !fixed[visit->node]; });
    // A few fixed electrodes beside a moving catheter are its reference, and needed.
    nodes.resize(moving.empty() ? (nodes.size() + 4) / 5 : nodes.size() / 5);

    std::set<const Visit*> held;
    while (5 * held.size() < moving.size()) {
        const Span window = drawWindow(*random.pick(moving), scene.observations.frameCount, random);
        for (const Visit* visit : moving)
            if (isDuring(visit, window) && 2 * held.size() < moving.size())
                held.insert(visit);
    }
    VisitSplit split;
    for (const Visit* visit : all)
        (held.contains(visit) || std::ranges::count(nodes, visit->node) > 0 ? split.heldOut
                                                                            : split.fitting)
            .push_back(visit);
    return split;
}

Trial drawTrial(const Scene& scene, const Visits& known, const Visits& candidates, Random& random) {
    const std::vector<bool> fixed = fixedNodes(scene.observations);
    const Visit& first = *random.pick(candidates);
    const Span frames = drawWindow(first, scene.observations.frameCount, random);
    const bool hideFixed = fixed[first.node];
    std::vector<int> nodes = visitedNodes(visitsWhere(candidates, [&](const Visit* visit) {
        return isDuring(visit, frames) && fixed[visit->node] == hideFixed;
    }));
    if (hideFixed) {
        const std::size_t few = visitedNodes(known).size() / 10 + 1;
        nodes = random.shuffled(nodes);
        nodes.resize(std::min(nodes.size(), few));
    } else {
        // What stays of the catheter keeps the clock going, as the whole does for the real map.
        std::ranges::sort(nodes, {}, [&](int node) {
            return (scene.space.row(node) - scene.space.row(first.node)).norm();
        });
        nodes.resize(std::max<std::size_t>(
            1, std::lround(random.uniform(0.6, 0.95) * static_cast<double>(nodes.size()))));
    }
    const std::set<const Visit*> mayHide(candidates.begin(), candidates.end());
    const auto isHidden = [&](const Visit* visit) {
        return (hideFixed || isDuring(visit, frames)) && mayHide.contains(visit) &&
               std::ranges::count(nodes, visit->node) > 0;
    };
    return {visitsWhere(known, std::not_fn(isHidden)), frames,
            valuesIn(visitsWhere(known, isHidden), frames, scene.observations.nodeCount)};
}

TrialScore scoreOn(const std::vector<Trial>& trials, const Method& method) {
    std::vector<Prediction> predictions(trials.size());
    parallelFor(std::ssize(trials), [&](Index trial) {
        predictions[trial] = method(trials[trial].visible)(trials[trial].frames);
    });
    Mean error;
    Mean loss;
    std::vector<double> neededWidenings;
    for (std::size_t trial = 0; trial < trials.size(); ++trial) {
        const Frames& hidden = trials[trial].hidden;
        const Prediction& predicted = predictions[trial];
        for (Index cell = 0; cell < hidden.size(); ++cell) {
            const double truth = hidden(cell);
            if (std::isnan(truth))
                continue;
            const double miss = truth - predicted.median(cell);
            const double bound = miss > 0 ? predicted.upper(cell) : predicted.lower(cell);
            error.add(std::abs(miss));
            loss.add(pinball(truth - predicted.lower(cell), 0.1) + pinball(miss, 0.5) +
                     pinball(truth - predicted.upper(cell), 0.9));
            neededWidenings.push_back(std::abs(miss) /
                                      (std::abs(bound - predicted.median(cell)) + 1e-3));
        }
    }
    return {error.value(), loss.value() / 3, quantile(neededWidenings, 0.8)};
}

} // namespace atrialab
