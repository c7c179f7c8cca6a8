#include "mapping/drivers/stays.h"

#include "base/statistics.h"
#include "mapping/activation/activation_phase.h"
#include "mapping/layers/waveforms.h"
#include "mapping/phase/preparation.h"

#include "mapping/drivers/lag_field.h"
#include <map>

namespace atrialab {
namespace {

/// Adds a wave to the last stay, or begins a new one.
void addWave(Stays& stays, Index channel, const Vec3& position, double timeS, double startS) {
    constexpr double samePlaceMm = 4; // Breathing moves an electrode by less.
    const auto window = static_cast<Index>(std::floor((timeS - startS) / Stay::windowS));
    if (stays.empty() || stays.back().channel != channel || stays.back().window != window ||
        (stays.back().position - position).norm() > samePlaceMm)
        stays.push_back({window, channel, position});
    Stay& stay = stays.back();
    stay.timesS.push_back(timeS);
    stay.position += (position - stay.position) / static_cast<double>(stay.timesS.size());
}

Stays withCycles(Stays stays) {
    std::vector<double>
        stepsS; // Also from one stay to the next, which is all that a slow rhythm may offer.
    for (std::size_t rank = 0; rank < stays.size(); ++rank) {
        Stay& stay = stays[rank];
        std::vector<double> intervalsS(stay.timesS.size() - 1);
        for (std::size_t wave = 0; wave < intervalsS.size(); ++wave)
            intervalsS[wave] = stay.timesS[wave + 1] - stay.timesS[wave];
        stay.cycleS = median(intervalsS);
        if (intervalsS.empty() && rank > 0 && stays[rank - 1].channel == stay.channel)
            stepsS.push_back(stay.timesS[0] - stays[rank - 1].timesS.back());
        else
            stepsS.push_back(stay.cycleS);
        for (double& intervalS : intervalsS)
            intervalS = std::abs(intervalS / stay.cycleS - 1);
        stay.variation = intervalsS.size() > 2 ? std::min(0.3, median(intervalsS)) : notMeasured;
    }
    const double usualS = median(stepsS);
    for (Stay& stay : stays)
        stay.cycleS = std::isnan(stay.cycleS) ? usualS : stay.cycleS;
    std::erase_if(stays, [](const Stay& stay) { return !(stay.cycleS > 0); });
    std::ranges::stable_sort(stays, {}, &Stay::window);
    return stays;
}

} // namespace

double Stay::lagS(double timeS) const {
    return std::ranges::min(timesS, {}, [&](double ownS) { return std::abs(ownS - timeS); }) -
           timeS;
}

Stays staysOf(std::span<const DetectedActivation> activations, const Recording& recording) {
    Stays stays;
    for (const auto& [channel, timeS] : activations) {
        if (channel >= std::ssize(recording.channels) || !std::isfinite(timeS))
            throw Error("the study is damaged: a map's activations do not fit its recording");
        if (const auto position = recording.channels[channel].onWall.at(timeS))
            addWave(stays, channel, *position, timeS, recording.timeline.startS);
    }
    return withCycles(std::move(stays));
}

Stays staysOf(const SurfaceMap& map, double leastSupport) {
    const double scale = lengthScaleOf(map.mesh);
    const double apartMm = 5 * scale;
    if (map.phase.size() == 0)
        throw Error("the map '{}' has no phase, so no waves can be followed in it", map.name);
    Stays stays;
    std::vector<Vec3> taken;
    for (Index node = 0; node < map.mesh.vertexCount(); ++node) {
        const Vec3& position = map.mesh.vertices[node];
        if (std::ranges::any_of(
                taken, [&](const Vec3& other) { return (other - position).norm() < apartMm; }))
            continue;
        const Eigen::VectorXcf phasors =
            Eigen::VectorXcf::NullaryExpr(map.frameCount(), [&](Index frame) {
                const bool known = map.supportAt(frame, node) >= leastSupport &&
                                   std::isfinite(map.phase(frame, node));
                return known ? std::polar(1.0F, map.phase(frame, node)) : Phasor();
            });
        // On a slower clock, as a small heart recovers sooner.
        const ActivationTrain train =
            activationsOf(phasors, {map.timeline.rateHz * scale, map.timeline.startS / scale});
        for (const double timeS : train)
            addWave(stays, node, position, scale * timeS, map.timeline.startS);
        // A node that is seen only now and then cannot stand in for its neighbours.
        if (!train.empty() && 2 * (phasors.array() != Phasor()).count() > phasors.size())
            taken.push_back(position);
    }
    return withCycles(std::move(stays));
}

Stays staysOf(const MapSources& sources) {
    const PagedRecording& recording = *sources.recording;
    if (sources.map->activations.empty() || recording.header.channels.empty())
        return staysOf(*withPhase(sources.map));
    std::vector<DetectedActivation> activations = sources.map->activations;
    const Timeline& timeline = recording.header.timeline;
    // Points may have been dropped since the map was made.
    std::map<Index, Channel> dropped;
    for (Index number = 0; number < std::ssize(recording.header.channels); ++number)
        for (const Exclusion& exclusion : recording.header.channels[number].exclusions)
            if (exclusion.fault == Fault::Dropped)
                dropped[number].exclusions.push_back(exclusion);
    std::erase_if(activations, [&](const DetectedActivation& wave) {
        return wave.timeS < timeline.startS || wave.timeS > timeline.timeS(recording.sampleCount) ||
               dropped[wave.channel].isExcluded(timeline.nearestSample(wave.timeS));
    });
    return staysOf(activations, recording.header);
}

Stays imputedStaysOf(const SurfaceMap& map, const Stays& measured) {
    constexpr Index mostWindows = 15; // More would add only time.
    if (!map.hasOwnPhase || map.phase.size() == 0 || map.activations.empty() || measured.empty() ||
        isOfWholeProcedure(map) || comesFromSweep(measured))
        return {};
    Stays stays = staysOf(map, 0);
    const Index stride = stays.empty() ? 1 : stays.back().window / mostWindows + 1;
    std::erase_if(stays, [&](const Stay& stay) { return stay.window % stride != 0; });
    return stays;
}

bool comesFromSweep(const Stays& stays) {
    std::map<Index, Vec3> firstPlaces;
    const auto moved = std::ranges::count_if(stays, [&](const Stay& stay) {
        return (firstPlaces.try_emplace(stay.channel, stay.position).first->second - stay.position)
                   .norm() > Spot::reachMm;
    });
    return moved > 0 || (!stays.empty() && std::ranges::all_of(stays, [&](const Stay& stay) {
               return (stay.position - stays[0].position).norm() < 35;
           }));
}

std::vector<std::span<const Stay>> windowsOf(const Stays& stays) {
    std::vector<std::span<const Stay>> windows;
    for (auto first = stays.begin(); first != stays.end(); first += std::ssize(windows.back()))
        windows.emplace_back(
            first, std::ranges::upper_bound(first, stays.end(), first->window, {}, &Stay::window));
    return windows;
}

bool isOfWholeProcedure(const SurfaceMap& map) {
    constexpr double marginS = 1;
    return std::ranges::any_of(map.activations, [&](const DetectedActivation& wave) {
        return wave.timeS < map.timeline.startS - marginS ||
               wave.timeS > map.timeline.timeS(map.frameCount()) + marginS;
    });
}

} // namespace atrialab
