#include "mapping/layers/layers.h"

#include "base/statistics.h"
#include "geometry/projection.h"
#include "mapping/layers/activation_times.h"
#include "mapping/layers/channel_choice.h"
#include "mapping/layers/spectra.h"
#include "mapping/layers/voltage.h"
#include "mapping/layers/waveforms.h"

namespace atrialab {
namespace {

using SharedMap = std::shared_ptr<const SurfaceMap>;

constexpr auto halfTurn = static_cast<float>(pi);

/// The value that this share of what is shown lies below, from a few frames.
float shownQuantile(const Field& field, double level) {
    std::vector<float> shown;
    for (Index frame = 0; frame < std::max<Index>(field.frameCount, 1);
         frame += field.frameCount / 64 * 2 + 1) {
        const FieldFrame some = field.at(frame);
        for (Index node = 0; node < some.values.size(); ++node)
            if (some.isShown(node))
                shown.push_back(some.values[node]);
    }
    return shown.empty() ? 0 : static_cast<float>(quantile(shown, level));
}

Field fieldOn(const SharedMap& map, const std::string& unit, std::function<FieldFrame(Index)> at) {
    return {.unit = unit,
            .origin = map->origin,
            .sourceOrigin = map->sourceOrigin,
            .mesh = {map, &map->mesh},
            .timeline = map->timeline,
            .frameCount = map->frameCount() > 1 ? map->frameCount() : 0,
            .at = std::move(at)};
}

Field steadyFieldOn(const SharedMap& map, const std::string& unit, FieldFrame frame) {
    Field field = fieldOn(map, unit, [frame = std::move(frame)](Index /*frame*/) { return frame; });
    field.frameCount = 0;
    return field;
}

/// For what describes the estimate itself, and so is known even where that is not supported.
FieldFrame everywhere(const NodeValues& values) {
    return {values, NodeValues::Ones(values.size())};
}

Field scaled(Field field, float low, float high) {
    field.low = low;
    field.high = high > low ? high : low + 1;
    return field;
}

Field scaledFromZero(const Field& field) {
    return scaled(field, 0, shownQuantile(field, 0.995));
}

/// At least a fifth of its middle wide, or an even rhythm's rounding would look like a pattern.
Field scaledAroundMiddle(const Field& field) {
    const float middle = shownQuantile(field, 0.5);
    return scaled(field, std::min(shownQuantile(field, 0.02), 0.9F * middle),
                  std::max(shownQuantile(field, 0.98), 1.1F * middle));
}

Field phaseField(const SharedMap& map) {
    Field field = fieldOn(
        map, "rad", [map](Index frame) { return withSupport(map->phase.row(frame), *map, frame); });
    field.cyclic = true;
    return scaled(field, -halfTurn, halfTurn);
}

Field valuesField(const SharedMap& map) {
    const Field field = fieldOn(map, map->unit, [map](Index frame) {
        return withSupport(map->values.row(frame), *map, frame);
    });
    return scaled(field, shownQuantile(field, 0.002), shownQuantile(field, 0.998));
}

Field measuredField(const SharedMap& map) {
    Field field = valuesField(map); // For its scale, so that the two can be compared.
    field.origin = map->sourceOrigin;
    field.at = [map,
                measured = std::make_shared<RowMatrix<bool>>(measuredMask(*map))](Index frame) {
        const NodeValues values = NodeValues::NullaryExpr(map->values.cols(), [&](Index node) {
            return (*measured)(frame, node) ? map->values(frame, node) : notMeasured;
        });
        return FieldFrame{values, values.isFinite().cast<float>()};
    };
    return field;
}

Field coverageField(const SharedMap& map) {
    const NodeValues frames = framesMeasured(*map);
    Field field = steadyFieldOn(map, "% of time",
                                everywhere(100 * frames / static_cast<float>(map->frameCount())));
    field.origin = map->sourceOrigin;
    return scaled(field, 0, 100);
}

/// `difference` gets a frame of the map, the truth's frame at that time, and the places of the
/// map's nodes on the truth.
template <typename Difference>
Field errorField(const SharedMap& map, const SharedMap& truth, const std::string& unit,
                 Difference difference) {
    const auto places = std::make_shared<const std::vector<SurfacePoint>>(
        Projector(truth->mesh).project(map->mesh.vertices));
    return fieldOn(map, unit, [map, truth, places, difference](Index frame) {
        const Index truthFrame = truth->timeline.nearestSample(map->timeline.timeS(frame));
        return everywhere(truthFrame >= 0 && truthFrame < truth->frameCount()
                              ? difference(frame, truthFrame, *places)
                              : NodeValues(NodeValues::Constant(map->values.cols(), notMeasured)));
    });
}

NodeValues sampledAt(const std::vector<SurfacePoint>& places, const NodeValues& values) {
    return NodeValues::NullaryExpr(std::ssize(places),
                                   [&](Index place) { return places[place].interpolate(values); });
}

Field valueErrorField(const SharedMap& map, const SharedMap& truth) {
    return scaledFromZero(errorField(
        map, truth, map->unit, [map, truth](Index frame, Index truthFrame, const auto& places) {
            return NodeValues((NodeValues(map->values.row(frame)) -
                               sampledAt(places, truth->values.row(truthFrame)))
                                  .abs());
        }));
}

Field phaseErrorField(const SharedMap& map, const SharedMap& truth) {
    const auto difference = [map, truth](Index frame, Index truthFrame, const auto& places) {
        const NodeValues truePhase = truth->phase.row(truthFrame);
        const NodeValues cosines = sampledAt(places, truePhase.cos());
        const NodeValues sines = sampledAt(places, truePhase.sin());
        return NodeValues(NodeValues::NullaryExpr(cosines.size(), [&](Index node) {
            return std::abs(std::remainder(
                map->phase(frame, node) - std::atan2(sines[node], cosines[node]), 2 * halfTurn));
        }));
    };
    return scaled(errorField(map, truth, "rad", difference), 0, halfTurn);
}

Field densityField(const SharedMap& map) {
    RowMatrix<bool> visited = RowMatrix<bool>::Zero(map->frameCount(), map->values.cols());
    for (const Track& track : map->tracks)
        for (const Singularity& core : track.points)
            for (Index node = 0; track.kind == TrackKind::Rotor && node < visited.cols(); ++node)
                visited(core.frame, node) |=
                    (map->mesh.vertices[node] - core.position).norm() <= densityReachMm;
    // No rotor where little was known is no finding, so all frames count towards support.
    NodeValues support = NodeValues::Zero(visited.cols());
    for (Index frame = 0; frame < visited.rows(); ++frame)
        support += withSupport({}, *map, frame).support;
    const auto frames = static_cast<float>(visited.rows());
    const NodeValues percent = 100 * visited.cast<float>().colwise().sum() / frames;
    return scaled(steadyFieldOn(map, "% of time", {percent, support / frames}), 0,
                  std::max(10.0F, percent.maxCoeff()));
}

Field voltageField(const MapSources& sources) {
    const double cycleHz = sources.map ? withPhase(sources.map)->cycleHz : 0;
    PagedRecording recording = *sources.recording;
    const ChannelNames leftOut = channelsLeftOutOf(sources);
    for (Channel& channel : recording.header.channels)
        if (leftOut.contains(channel.name))
            channel.onWall = {};
    const NodeValues voltages = bipolarVoltagesMv(recording, *sources.wall,
                                                  cycleHz > 0 ? std::min(1.2 / cycleHz, 2.0) : 1.2);
    const Origin origin = sources.recording->header.origin;
    return {.unit = "mV",
            .origin = origin,
            .sourceOrigin = origin,
            .mesh = sources.wall,
            .at = [frame = FieldFrame{voltages, voltages.isFinite().cast<float>()}](
                      Index /*frame*/) { return frame; },
            .high = static_cast<float>(3 * lowVoltageMv)};
}

Field activationField(const SharedMap& map, const Frames& waveforms) {
    const auto activations = std::make_shared<const ActivationTimes>(waveforms, map->timeline);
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

Field rhythmField(Layer layer, SharedMap map) {
    if (map->signalType != SignalType::Potential)
        map = withPhase(map);
    const Frames waveforms = supportedWaveforms(*map);
    const auto steady = [&](const char* unit, const NodeValues& values) {
        return scaledAroundMiddle(steadyFieldOn(map, unit, withSupport(values, *map)));
    };
    if (layer == Layer::ActivationTime)
        return activationField(map, waveforms);
    if (layer == Layer::DominantFrequency)
        return steady("Hz", measureSpectra(waveforms, map->timeline.rateHz).dominantHz);
    const ActivationTimes activations(waveforms, map->timeline);
    return layer == Layer::CycleLength
               ? steady("ms", activations.cycleLengthsMs)
               : steady("m/s", conductionVelocities(activations, map->mesh));
}

Field untitledField(Layer layer, const MapSources& sources) {
    const SharedMap& map = sources.map;
    switch (layer) {
    case Layer::Phase:
        return phaseField(withPhase(map));
    case Layer::Values:
        return valuesField(map);
    case Layer::Measured:
        return measuredField(map);
    case Layer::IntervalWidth:
        return scaledFromZero(fieldOn(map, map->unit, [map](Index frame) {
            return everywhere(map->upper.row(frame) - map->lower.row(frame));
        }));
    case Layer::Uncertainty:
        return fieldOn(map, "1 − support", [map](Index frame) {
            return everywhere(1 - map->support.row(frame).array());
        });
    case Layer::Error:
        return valueErrorField(map, sources.readTruth());
    case Layer::PhaseError:
        return phaseErrorField(withPhase(map), withPhase(sources.readTruth()));
    case Layer::Coverage:
        return coverageField(map);
    case Layer::SingularityDensity:
        return densityField(withPhase(map));
    case Layer::BipolarVoltage:
        return voltageField(sources);
    default:
        return rhythmField(layer, map);
    }
}

} // namespace

std::string layerTitle(Layer layer, const SurfaceMap* map) {
    if (layer == Layer::Values && map != nullptr && map->frameCount() == 1)
        return "Values";
    if (layer == Layer::Values && map != nullptr && map->signalType != SignalType::Potential)
        return "Electrogram";
    if (layer == Layer::Values && map != nullptr && map->sourceType != SignalType::Potential)
        return "Activation waveform";
    if (layer == Layer::Measured)
        return "At the electrodes";
    std::string title = nameOf(layer);
    std::ranges::replace(title, '-', ' ');
    title[0] = static_cast<char>(std::toupper(title[0]));
    return title;
}

std::string missingInput(Layer layer, const MapSources& sources) {
    const auto unless = [](bool present, const char* need) { return present ? "" : need; };
    const SurfaceMap* map = sources.map.get();
    if (layer == Layer::BipolarVoltage)
        return unless(hasBipolarVoltage(sources.recording->header),
                      "bipolar signals in mV, µV or V, with places on the wall");
    if (map == nullptr)
        return "a map";
    const bool hasIntervals = map->lower.size() > 0 && map->upper.size() > 0;
    switch (layer) {
    case Layer::Values:
        return "";
    case Layer::Measured:
    case Layer::IntervalWidth:
        return unless(hasIntervals, "an imputed map");
    case Layer::Uncertainty:
        return unless(map->support.size() > 0, "an imputed map");
    case Layer::Coverage:
        return unless(hasIntervals || map->origin == Origin::Measured, "a measured or imputed map");
    case Layer::Error:
        if (map->sourceType != SignalType::Potential)
            return "a map of potentials; for one made from electrograms, use phase-error";
        [[fallthrough]];
    case Layer::PhaseError:
        return unless(sources.hasTruth(), "an imputed map of a virtual patient");
    default:
        return unless(map->frameCount() > 2, "a map that changes with time");
    }
}

std::vector<Layer> layersOf(const MapSources& sources) {
    std::vector<Layer> layers;
    for (const std::string& name : namesOf(Layer{}))
        if (missingInput(enumNamed<Layer>(name), sources).empty())
            layers.push_back(enumNamed<Layer>(name));
    return layers;
}

Field deriveField(Layer layer, const MapSources& sources) {
    if (const std::string lack = missingInput(layer, sources); !lack.empty())
        throw Error("the layer '{}' needs {}", nameOf(layer), lack);
    Field field = untitledField(layer, sources);
    field.layer = layer;
    field.title = layerTitle(layer, sources.map.get());
    return field;
}

} // namespace atrialab
