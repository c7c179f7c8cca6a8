#include "mapping/validation/hold_out.h"

#include "base/parallel.h"
#include "base/statistics.h"

#include <set>

namespace atrialab {
namespace {

constexpr Index trialFrames = 32;

/// What is hidden or held out as a whole: a fixed electrode, wherever it wobbles to, or else one
/// node under a moving catheter. Hiding less would let an electrode predict itself.
class Sites {
public:
    using Site = std::pair<bool, Index>;

    explicit Sites(const ReconstructionInput& input) {
        constexpr float wobbleMm = 15;
        std::map<Index, Visits> byChannel;
        for (const Visit& visit : input.observations.visits)
            byChannel[visit.channel].push_back(&visit);
        std::set<Index> staying;
        Mean fixedShare;
        for (const auto& [channel, visits] : byChannel) {
            Index frames = 0;
            Mean nearby;
            const Visit* longest = std::ranges::max(
                visits, {}, [](const Visit* visit) { return visit->values.size(); });
            for (const Visit* visit : visits) {
                frames += visit->values.size();
                const float awayMm =
                    (input.space.row(visit->node) - input.space.row(longest->node)).norm();
                nearby.add(awayMm < wobbleMm ? 1 : 0, static_cast<double>(visit->values.size()));
            }
            const bool stays = nearby.value() > 0.8;
            const bool fixed = stays && 2 * frames >= input.observations.frameCount;
            if (stays)
                staying.insert(channel);
            if (fixed)
                fixedChannels_.insert(channel);
            fixedShare.add(fixed ? 1 : 0, static_cast<double>(frames));
        }
        // On a fixed catheter, an electrode that often loses contact has not been sweeping.
        if (fixedShare.value() > 0.5)
            fixedChannels_ = staying;
    }

    bool isFixed(const Visit* visit) const { return fixedChannels_.contains(visit->channel); }
    Site of(const Visit* visit) const {
        return {isFixed(visit), isFixed(visit) ? visit->channel : visit->node};
    }

    std::vector<Site> in(const Visits& visits) const {
        std::set<Site> sites;
        for (const Visit* visit : visits)
            sites.insert(of(visit));
        return {sites.begin(), sites.end()};
    }

private:
    std::set<Index> fixedChannels_;
};

/// Longer visits are likelier.
const Visit& drawVisit(const Visits& visits, Random& random) {
    std::vector<Index> ends;
    for (const Visit* visit : visits)
        ends.push_back((ends.empty() ? 0 : ends.back()) + visit->values.size());
    return *visits[std::ranges::upper_bound(ends, random.below(ends.back())) - ends.begin()];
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

VisitSplit holdOut(const ReconstructionInput& input, Random& random) {
    const Sites sites(input);
    const Visits all = input.observations.all();
    const Visits moving =
        visitsWhere(all, [&](const Visit* visit) { return !sites.isFixed(visit); });
    auto fixed = random.shuffled(
        sites.in(visitsWhere(all, [&](const Visit* visit) { return sites.isFixed(visit); })));
    // One or two fixed electrodes beside a moving catheter are its reference, and needed.
    fixed.resize(fixed.size() <= 2 && !moving.empty() ? 0 : (fixed.size() + 4) / 5);

    std::set<const Visit*> held;
    while (5 * held.size() < moving.size()) {
        const Span window = drawWindow(*random.pick(moving), input.observations.frameCount, random);
        for (const Visit* visit : moving)
            if (isDuring(visit, window) && 2 * held.size() < moving.size())
                held.insert(visit);
    }
    VisitSplit split;
    for (const Visit* visit : all) {
        const bool isHeld = held.contains(visit) || std::ranges::count(fixed, sites.of(visit)) > 0;
        (isHeld ? split.heldOut : split.fitting).push_back(visit);
    }
    split.heldOutSites = std::ssize(sites.in(split.heldOut));
    split.allSites = std::ssize(sites.in(all));
    return split;
}

HoldOutWindow drawHoldOutWindow(const ReconstructionInput& input, const Visits& known,
                                const Visits& candidates, Random& random) {
    const Sites sites(input);
    const Visit& first = drawVisit(candidates, random);
    const Span frames = drawWindow(first, input.observations.frameCount, random);
    const bool hideFixed = sites.isFixed(&first);
    auto chosen = sites.in(visitsWhere(candidates, [&](const Visit* visit) {
        return isDuring(visit, frames) && sites.isFixed(visit) == hideFixed;
    }));
    if (hideFixed) {
        chosen = random.shuffled(chosen);
        chosen.resize(std::min(chosen.size(), sites.in(known).size() / 10 + 1));
    } else {
        // What stays of the catheter keeps the clock going, as the whole does for the real map.
        std::ranges::sort(chosen, {}, [&](const Sites::Site& site) {
            return (input.space.row(site.second) - input.space.row(first.node)).norm();
        });
        chosen.resize(std::lround(random.uniform(0.6, 0.95) * static_cast<double>(chosen.size())));
    }
    const std::set<const Visit*> mayHide(candidates.begin(), candidates.end());
    const auto isHidden = [&](const Visit* visit) {
        return (hideFixed || isDuring(visit, frames)) && mayHide.contains(visit) &&
               std::ranges::count(chosen, sites.of(visit)) > 0;
    };
    return {visitsWhere(known, std::not_fn(isHidden)), frames,
            valuesIn(visitsWhere(known, isHidden), frames, input.observations.nodeCount)};
}

std::vector<Prediction> predictWindows(const std::vector<HoldOutWindow>& trials,
                                       const Method& method) {
    std::vector<Prediction> predictions(trials.size());
    parallelFor(std::ssize(trials), [&](Index trial) {
        predictions[trial] = method(trials[trial].visible)(trials[trial].frames);
    });
    return predictions;
}

HoldOutScore scoreOn(const std::vector<HoldOutWindow>& trials, const Method& method) {
    return scoreWindows(trials, predictWindows(trials, method));
}

HoldOutScore scoreWindows(const std::vector<HoldOutWindow>& trials,
                          const std::vector<Prediction>& predictions) {
    Mean error;
    Mean loss;

    for (std::size_t trial = 0; trial < trials.size(); ++trial) {
        const Frames& hidden = trials[trial].hidden;
        const Prediction& predicted = predictions[trial];
        for (Index cell = 0; cell < hidden.size(); ++cell) {
            const double truth = hidden(cell);
            if (std::isnan(truth))
                continue;
            const double miss = truth - predicted.median(cell);
            error.add(std::abs(miss));
            loss.add(pinball(truth - predicted.lower(cell), 0.1) + pinball(miss, 0.5) +
                     pinball(truth - predicted.upper(cell), 0.9));
        }
    }
    return {error.value(), loss.value() / 3};
}

} // namespace atrialab
