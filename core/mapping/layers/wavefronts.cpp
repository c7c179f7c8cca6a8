#include "mapping/layers/wavefronts.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "geometry/measures.h"
#include "geometry/topology.h"

#include <queue>

namespace atrialab {
namespace {

struct FollowedWave {
    Eigen::ArrayXd timesS;
    Index reached = 0;
    Index seamEdges = 0; ///< Where it would pass on to a node that it has met a cycle earlier.
};

/// The smallest delays are crossed first, so that a line of block is walked around.
FollowedWave followWave(const ActivationTimes& activations, const Adjacency& neighbours, int seed,
                        double seedS) {
    FollowedWave wave{Eigen::ArrayXd::Constant(std::ssize(neighbours), notMeasured)};
    using Step = std::tuple<double, int, double>; // Delay, node, time.
    std::priority_queue<Step, std::vector<Step>, std::greater<>> steps;
    for (steps.emplace(0, seed, seedS); !steps.empty();) {
        const int node = std::get<1>(steps.top());
        const double timeS = std::get<2>(steps.top());
        steps.pop();
        if (!std::isnan(wave.timesS[node]))
            continue;
        wave.timesS[node] = timeS;
        ++wave.reached;
        for (const int next : neighbours[node]) {
            const auto nextS =
                nearestTime(activations.timesS[next], timeS, 0.3 * activations.cycleS);
            if (nextS && std::isnan(wave.timesS[next]))
                steps.emplace(std::abs(*nextS - timeS), next, *nextS);
            else if (nextS && *nextS != wave.timesS[next])
                ++wave.seamEdges;
        }
    }
    return wave;
}

/// None if the waves circle, or the map has too many gaps to follow them.
std::vector<Wavefront> overlappingWaves(const ActivationTimes& activations, const Mesh& mesh,
                                        double startS, double endS) {
    const NodeValues offMs =
        (activations.cycleLengthsMs - static_cast<float>(1000 * activations.cycleS)).abs();
    const Index active = offMs.isFinite().count();
    if (active == 0)
        return {};
    // Of the nodes that keep the common rate, the one that sees most waves.
    int seed = 0;
    const auto worth = [&](int node) {
        return offMs[node] <= 50 * activations.cycleS ? activations.timesS[node].size() : 0;
    };
    for (int node = 0; node < offMs.size(); ++node)
        seed = worth(node) > worth(seed) ? node : seed;
    const Adjacency neighbours = vertexNeighbours(mesh);
    const double seamEdges = std::max(2.0, 0.15 * std::sqrt(static_cast<double>(active)));
    std::vector<FollowedWave> followed(activations.timesS[seed].size());
    parallelFor(std::ssize(followed), [&](Index wave) {
        followed[wave] = followWave(activations, neighbours, seed, activations.timesS[seed][wave]);
    });
    std::vector<Wavefront> waves;
    std::size_t circling = 0;
    std::size_t wide = 0;
    for (const FollowedWave& wave : followed) {
        const double firstS = quantile(wave.timesS, 0);
        circling += static_cast<double>(wave.seamEdges) > seamEdges ? 1 : 0;
        // One that the recording cuts off would seem to begin elsewhere, or to leave scar.
        if (firstS < startS + 1.5 * activations.frameS ||
            quantile(wave.timesS, 1) > endS - 1.5 * activations.frameS)
            continue;
        wide += 5 * wave.reached >= 4 * active ? 1 : 0;
        waves.push_back({firstS, (1000 * (wave.timesS - firstS)).cast<float>()});
    }
    if (3 * circling > followed.size() || 2 * wide < waves.size())
        return {};
    std::ranges::sort(waves, {}, &Wavefront::zeroS);
    return waves;
}

Wavefronts spanning(Wavefronts fronts) {
    std::vector<double> firstsMs;
    std::vector<double> lastsMs;
    for (const Wavefront& wave : fronts.waves) {
        firstsMs.push_back(quantile(wave.timesMs, 0));
        lastsMs.push_back(quantile(wave.timesMs, 1));
    }
    fronts.fromMs = std::fmin(0, quantile(firstsMs, 0));
    fronts.untilMs = std::fmax(0, quantile(lastsMs, 1));
    return fronts;
}

} // namespace

Wavefronts followWavefronts(const ActivationTimes& activations, const Mesh& mesh, double startS,
                            double endS) {
    std::vector<ActivationBeat> beats = findBeats(activations);
    Wavefronts fronts{.reentrant = std::ranges::any_of(beats, &ActivationBeat::reentrant)};
    if (fronts.reentrant)
        if (auto waves = overlappingWaves(activations, mesh, startS, endS); !waves.empty())
            return spanning({std::move(waves)});
    if (beats.size() > 1 && beats.back().reentrant &&
        beats.back().startS + beats.back().lengthS > endS)
        beats.pop_back();
    if (beats.empty())
        beats.push_back({});
    for (ActivationBeat beat : beats) {
        fronts.untilMs = std::max(fronts.untilMs, 1000 * beat.lengthS);
        // A node whose cycle is a little longer than the window is late, not silent.
        beat.lengthS *= beat.reentrant ? 1.5 : 1;
        fronts.waves.push_back({beat.startS, activationTimesMs(activations, beat)});
    }
    return fronts;
}

Wavefronts timedFromNode(Wavefronts fronts, Index node) {
    std::erase_if(fronts.waves,
                  [&](const Wavefront& wave) { return std::isnan(wave.timesMs[node]); });
    if (fronts.waves.empty())
        throw Error("no wave reaches the reference; choose another");
    for (Wavefront& wave : fronts.waves) {
        const float referenceMs = wave.timesMs[node];
        wave.zeroS += referenceMs / 1000;
        wave.timesMs -= referenceMs;
    }
    return spanning(std::move(fronts));
}

Wavefronts wavefrontsInWindow(const ActivationTimes& activations,
                              const std::vector<double>& referencesS, double fromMs,
                              double untilMs) {
    if (!(fromMs < untilMs))
        throw Error("the window of interest must end after it begins");
    if (referencesS.empty())
        throw Error("the reference never activates; choose another");
    Wavefronts fronts{.fromMs = fromMs, .untilMs = untilMs};
    // A window of about one cycle closes on itself.
    fronts.reentrant = std::abs((untilMs - fromMs) / 1000 / activations.cycleS - 1) < 0.05;
    const double lengthS = (fronts.reentrant ? 1.5 : 1) * (untilMs - fromMs) / 1000;
    for (const double referenceS : referencesS)
        fronts.waves.push_back(
            {referenceS, activationTimesMs(activations, {referenceS + fromMs / 1000, lengthS}) +
                             static_cast<float>(fromMs)});
    return fronts;
}

} // namespace atrialab
