#include "simulate/right_atrium.h"

#include "base/statistics.h"
#include "geometry/measures.h"
#include "simulate/anatomy.h"
#include "simulate/node_order.h"

namespace atrialab {
namespace {

/// Its bundles conduct faster than the left wall, so a coarser mesh resolves its waves as well.
constexpr double rightSpeedUp = 1.25;
constexpr double bridgeDelayMs = 12;
constexpr Index rightWarmUpMs = 600;

std::vector<int> patchAround(const Mesh& wall, const Vec3& place, double radiusMm) {
    std::vector<int> patch{static_cast<int>(nearestVertex(wall, place))};
    for (int vertex = 0; vertex < wall.vertexCount(); ++vertex)
        if ((wall.vertices[vertex] - wall.vertices[patch.front()]).norm() < radiusMm)
            patch.push_back(vertex);
    return patch;
}

/// Of the wall outside any fibrosis.
double healthyDiffusivity(const Substrate& substrate) {
    std::vector<double> each(substrate.conduction.size());
    std::ranges::transform(substrate.conduction, each.begin(), [](const Conduction& conduction) {
        return std::sqrt(conduction.along * conduction.across);
    });
    return quantile(each, 0.7);
}

} // namespace

RightAtrium::RightAtrium(const Mesh& leftWall, const Episode& left, Rhythm rhythm, Random random)
    : rhythm_(rhythm), tempo_(left.tempo()), cycleMs_(1000 / left.cycleHz()),
      wall_(inSpiralOrder(generateRightAtrium(rightSpeedUp * meanEdgeMm(leftWall), random))) {
    const double diffusivity = rightSpeedUp * rightSpeedUp * healthyDiffusivity(left.substrate());
    const Substrate substrate =
        drawSubstrate(wall_, diffusivity, 0.5, rhythm == Rhythm::AfFibrosis, random);
    // In fibrillation it recovers later than the left, and so beats more slowly.
    const auto slowing = static_cast<float>(isFibrillation(rhythm) ? random.uniform(1, 1.3) : 0.95);
    tissue_.emplace(wall_, left.tissue().cell(), substrate.conduction,
                    slowing * left.substrate().refractoriness.mean() * substrate.refractoriness);

    const double radiusMm = 6 * meanEdgeMm(wall_);
    for (const Vec3& bridge : {Vec3(-22, -22, 18), Vec3(-30, -8, -6), Vec3(-20, -2, -24)}) {
        exits_.push_back(static_cast<int>(nearestVertex(leftWall, bridge)));
        entries_.push_back(patchAround(wall_, bridge, radiusMm));
    }
    sinusNode_ = patchAround(wall_, surfaceCentre(wall_) + Vec3(-16, 0, 26), 1.4 * radiusMm);
    sinusLeadMs_ = random.uniform(20, 45);
}

void RightAtrium::watch(const Episode& left) {
    crossings_.see(left.tissue().potential()(exits_).eval(), static_cast<double>(watchedMs_++));
    beatsS_ = left.beatsS();
}

std::multimap<Index, const std::vector<int>*> RightAtrium::stimuli() const {
    std::multimap<Index, const std::vector<int>*> stimuli;
    // The beats before and after those that were watched are taken to keep the rate.
    const auto addTrain = [&](std::vector<double> timesMs, double shiftMs,
                              const std::vector<int>& patch) {
        if (timesMs.empty())
            return;
        timesMs.push_back(timesMs.back() + cycleMs_);
        while (timesMs.front() > -rightWarmUpMs)
            timesMs.insert(timesMs.begin(), timesMs.front() - cycleMs_);
        for (const double timeMs : timesMs)
            stimuli.emplace(std::lround(timeMs + shiftMs), &patch);
    };
    if (rhythm_ == Rhythm::Sinus) {
        std::vector<double> beatsMs(beatsS_.size());
        std::ranges::transform(beatsS_, beatsMs.begin(), [](double timeS) { return 1000 * timeS; });
        addTrain(beatsMs, -sinusLeadMs_, sinusNode_);
    } else {
        for (std::size_t bridge = 0; bridge < crossings_.timesMs().size(); ++bridge)
            addTrain(crossings_.timesMs()[bridge], bridgeDelayMs, entries_[bridge]);
    }
    return stimuli;
}

void RightAtrium::replay(const std::function<void()>& see) {
    constexpr float recovered = 0.05F;
    const auto due = stimuli();
    for (Index ms = -rightWarmUpMs; ms < watchedMs_; ++ms) {
        if (ms >= 0)
            see();
        for (auto [stimulus, end] = due.equal_range(ms); stimulus != end; ++stimulus)
            if (tissue_->potential()(*stimulus->second).maxCoeff() < recovered)
                tissue_->excite(*stimulus->second);
        tissue_->advance(tempo_);
    }
}

} // namespace atrialab
