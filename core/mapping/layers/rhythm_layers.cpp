#include "mapping/layers/rhythm_layers.h"

#include "geometry/measures.h"
#include "mapping/layers/exported_layers.h"
#include "mapping/layers/spectra.h"
#include "mapping/layers/waveforms.h"
#include "mapping/layers/wavefronts.h"
#include "signal/far_field.h"

namespace atrialab {
namespace {

/// A map of electrograms has its waveforms only through its phase.
SharedMap withWaveforms(const SharedMap& map) {
    return map->signalType == SignalType::Potential ? map : withPhase(map);
}

ActivationTimes activationTimesOf(const SurfaceMap& map) {
    return {supportedWaveforms(map), map.timeline};
}

/// A site that was measured for a second has its own rate, whatever is estimated for it at other
/// times from the tissue around it.
Frames waveformsForRates(const SurfaceMap& map) {
    Frames waveforms = supportedWaveforms(map);
    if (map.measured.empty())
        return waveforms;
    const RowMatrix<bool> measured = measuredMask(map);
    for (Index node = 0; node < waveforms.cols(); ++node)
        if (map.timeline.secondsIn(measured.col(node).count()) >= 1)
            waveforms.col(node) = measured.col(node).select(waveforms.col(node), notMeasured);
    return waveforms;
}

Field rhythmField(const SharedMap& map, const char* unit, const NodeValues& values) {
    return scaledAroundMiddle(steadyFieldOn(map, unit, withSupport(values, *map)));
}

std::vector<double> qrsTimesS(const PagedRecording& recording, const Channel& lead) {
    const Timeline& timeline = recording.header.timeline;
    Signal samples(recording.sampleCount);
    for (Index first = 0; first < samples.size(); first += 20'000) {
        const Span page{first, std::min<Index>(first + 20'000, samples.size())};
        samples.segment(first, page.size()) =
            recording.read(page).col(&lead - recording.header.channels.data());
    }
    std::vector<double> timesS;
    std::ranges::transform(findQrsComplexes(samples, timeline.rateHz), std::back_inserter(timesS),
                           [&](Index sample) { return timeline.timeS(sample); });
    return timesS;
}

Wavefronts wavefrontsOf(const MapSources& sources, const SurfaceMap& map) {
    const ActivationTimes activations = activationTimesOf(map);
    const double startS = map.timeline.startS;
    const double endS = map.timeline.timeS(map.frameCount() - 1);
    Wavefronts fronts = followWavefronts(activations, map.mesh, startS, endS);
    const LayerOptions& options = sources.options;
    std::optional<Vec3> place = options.referencePlace;
    std::vector<double> referencesS;
    if (!options.referenceChannel.empty()) {
        const Channel& channel =
            named(sources.recording->header.channels, options.referenceChannel, "channel");
        if (channel.type == SignalType::Surface)
            referencesS = qrsTimesS(*sources.recording, channel);
        else if (place = channel.onWall.at((startS + endS) / 2); !place)
            throw Error("the reference '{}' is neither a surface lead nor on the wall",
                        channel.name);
    } else if (!place && !options.windowMs) {
        return fronts;
    } else if (!place) {
        std::ranges::transform(fronts.waves, std::back_inserter(referencesS), &Wavefront::zeroS);
    }
    if (place && !options.windowMs && !fronts.reentrant)
        return timedFromNode(std::move(fronts), nearestVertex(map.mesh, *place));
    if (place)
        referencesS = activations.timesS[nearestVertex(map.mesh, *place)];
    const auto window =
        options.windowMs.value_or(std::pair{-500 * activations.cycleS, 500 * activations.cycleS});
    const auto isCutOff = [&](double timeS) {
        return timeS + window.first / 1000 < startS || timeS + window.second / 1000 > endS;
    };
    if (!std::ranges::all_of(referencesS, isCutOff))
        std::erase_if(referencesS, isCutOff);
    return wavefrontsInWindow(activations, referencesS, window.first, window.second);
}

} // namespace

Field dominantFrequencyField(const MapSources& sources) {
    const SharedMap map = withWaveforms(sources.map);
    return rhythmField(map, "Hz",
                       measureSpectra(waveformsForRates(*map), map->timeline.rateHz).dominantHz);
}

Field cycleLengthField(const MapSources& sources) {
    const SharedMap map = withWaveforms(sources.map);
    return rhythmField(map, "ms",
                       ActivationTimes(waveformsForRates(*map), map->timeline).cycleLengthsMs);
}

Field velocityField(const MapSources& sources) {
    if (const SharedMap& map = sources.map; isExportedActivation(map.get()))
        return rhythmField(
            map, "m/s",
            conductionVelocities(ActivationTimes(NodeValues(map->values.row(0))), map->mesh));
    const SharedMap map = withWaveforms(sources.map);
    return rhythmField(map, "m/s", conductionVelocities(activationTimesOf(*map), map->mesh));
}

Field activationField(const MapSources& sources) {
    const SharedMap map = withWaveforms(sources.map);
    const auto fronts = std::make_shared<const Wavefronts>(wavefrontsOf(sources, *map));
    Field field = fieldOn(map, "ms", [map, fronts](Index frame) {
        const auto next = std::ranges::upper_bound(
            fronts->waves.begin() + 1, fronts->waves.end(),
            map->timeline.timeS(frame) - fronts->fromMs / 1000, {}, &Wavefront::zeroS);
        const Wavefront& wave = *std::prev(next);
        return FieldFrame{
            wave.timesMs, NodeValues::NullaryExpr(wave.timesMs.size(), [&](Index node) {
                if (std::isnan(wave.timesMs[node]))
                    return 0.0F;
                return map->supportAt(
                    map->timeline.nearestSample(wave.zeroS + wave.timesMs[node] / 1000), node);
            })};
    });
    field.cyclic = fronts->reentrant;
    return scaled(field, static_cast<float>(fronts->fromMs), static_cast<float>(fronts->untilMs));
}

} // namespace atrialab
