#include "mapping/layers/rhythm_layers.h"

#include "mapping/layers/activation_times.h"
#include "mapping/layers/spectra.h"
#include "mapping/layers/waveforms.h"

namespace atrialab {
namespace {

/// A map of electrograms has its waveforms only through its phase.
SharedMap withWaveforms(const SharedMap& map) {
    return map->signalType == SignalType::Potential ? map : withPhase(map);
}

ActivationTimes activationTimesOf(const SurfaceMap& map) {
    return {supportedWaveforms(map), map.timeline};
}

Field rhythmField(const SharedMap& map, const char* unit, const NodeValues& values) {
    return scaledAroundMiddle(steadyFieldOn(map, unit, withSupport(values, *map)));
}

} // namespace

Field dominantFrequencyField(const MapSources& sources) {
    const SharedMap map = withWaveforms(sources.map);
    return rhythmField(map, "Hz",
                       measureSpectra(supportedWaveforms(*map), map->timeline.rateHz).dominantHz);
}

Field cycleLengthField(const MapSources& sources) {
    const SharedMap map = withWaveforms(sources.map);
    return rhythmField(map, "ms", activationTimesOf(*map).cycleLengthsMs);
}

Field velocityField(const MapSources& sources) {
    const SharedMap map = withWaveforms(sources.map);
    return rhythmField(map, "m/s", conductionVelocities(activationTimesOf(*map), map->mesh));
}

Field activationField(const MapSources& sources) {
    const SharedMap map = withWaveforms(sources.map);
    const auto activations = std::make_shared<const ActivationTimes>(activationTimesOf(*map));
    std::vector<Beat> beats = findBeats(*activations);
    if (beats.empty())
        beats.push_back({});
    Field field = fieldOn(map, "ms", [map, activations, beats](Index frame) {
        const auto next = std::ranges::upper_bound(beats.begin() + 1, beats.end(),
                                                   map->timeline.timeS(frame), {}, &Beat::startS);
        const Beat& beat = *std::prev(next);
        const NodeValues timesMs = activationTimesMs(*activations, beat);
        return FieldFrame{timesMs, NodeValues::NullaryExpr(timesMs.size(), [&](Index node) {
                              if (std::isnan(timesMs[node]))
                                  return 0.0F;
                              return map->supportAt(
                                  map->timeline.nearestSample(beat.startS + timesMs[node] / 1000),
                                  node);
                          })};
    });
    field.cyclic = std::ranges::any_of(beats, &Beat::reentrant);
    return scaled(field, 0,
                  static_cast<float>(1000 * std::ranges::max(beats, {}, &Beat::lengthS).lengthS));
}

} // namespace atrialab
