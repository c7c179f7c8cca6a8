#include "mapping/layers/layers.h"

#include "mapping/drivers/wave_layers.h"
#include "mapping/layers/change_layers.h"
#include "mapping/layers/error_layers.h"
#include "mapping/layers/exported_layers.h"
#include "mapping/layers/phase_layers.h"
#include "mapping/layers/repolarisation.h"
#include "mapping/layers/rhythm_layers.h"
#include "mapping/layers/value_layers.h"
#include "mapping/layers/voltage.h"
#include "mapping/points/point_layers.h"

namespace atrialab {
namespace {

std::string unless(const MapSources& sources, bool present, const char* need) {
    return !sources.map ? "a map" : (present ? "" : need);
}

bool hasIntervals(const MapSources& sources) {
    return sources.map && sources.map->lower.size() > 0 && sources.map->upper.size() > 0;
}

std::string needsMap(const MapSources& sources) {
    return unless(sources, true, "");
}

std::string needsFrames(const MapSources& sources) {
    return unless(sources, sources.map && sources.map->frameCount() > 2,
                  "a map that changes with time");
}

std::string needsPotentials(const MapSources& sources) {
    return unless(sources,
                  needsFrames(sources).empty() &&
                      sources.map->signalType == SignalType::Potential &&
                      sources.map->sourceType == SignalType::Potential,
                  "a map of action potentials, such as an optical movie");
}

std::string needsIntervals(const MapSources& sources) {
    return unless(sources, hasIntervals(sources), "an imputed map");
}

std::string needsSupport(const MapSources& sources) {
    return unless(sources, sources.map && sources.map->support.size() > 0, "an imputed map");
}

std::string needsMeasurements(const MapSources& sources) {
    return unless(sources,
                  hasIntervals(sources) || (sources.map && sources.map->origin == Origin::Measured),
                  "a measured or imputed map");
}

std::string needsTruth(const MapSources& sources) {
    return unless(sources, sources.hasTruth(), "an imputed map of a virtual patient");
}

std::string needsTruePotentials(const MapSources& sources) {
    return sources.map && sources.map->sourceType != SignalType::Potential
               ? "a map of potentials; for one made from electrograms, use phase-error"
               : needsTruth(sources);
}

std::string needsVoltageMap(const MapSources& sources) {
    return unless(sources,
                  sources.map && sources.map->frameCount() == 1 &&
                      sources.map->sourceType == SignalType::Bipolar && sources.map->unit == "mV",
                  "a mapping system's map of bipolar voltage");
}

std::string needsActivationMap(const MapSources& sources) {
    return unless(sources, isExportedActivation(sources.map.get()),
                  "a mapping system's map of activation time");
}

std::string needsUnipolarMap(const MapSources& sources) {
    return unless(sources, isExportedUnipolar(sources.map.get()),
                  "a mapping system's map of unipolar voltage");
}

std::string needsActivations(const MapSources& sources) {
    return isExportedActivation(sources.map.get()) ? "" : needsFrames(sources);
}

template <const char* const* Title>
std::string needsPoints(const MapSources& sources) {
    const Recording& recording = sources.recording->header;
    return recording.chamber == sources.wall->name && !pointsWith(recording, *Title).empty()
               ? ""
               : fmt::format("a mapping system's points on this wall, with their {}", *Title);
}

std::string afterPrefix(const Layer& layer) {
    return layer.substr(layer.find(':') + 1);
}

std::string needsBipoles(const MapSources& sources) {
    return hasBipolarVoltage(sources.recording->header)
               ? ""
               : "bipolar signals in mV, µV or V, with places on the wall";
}

} // namespace

const std::vector<LayerRow>& layerRows() {
    using enum Palette;
    constexpr const char* unmeasured = "nothing was measured there";
    static const std::vector<LayerRow> rows{
        {"phase", "Phase", needsFrames, phaseField, Phase, true},
        {"exported-voltage", "Exported voltage", needsVoltageMap, exportedVoltageField, Voltage},
        {"exported-activation", "Exported activation", needsActivationMap, exportedActivationField,
         Isochrones},
        {"exported-unipolar", "Exported unipolar", needsUnipolarMap, exportedUnipolarField,
         Rainbow},
        {"potential", "Potential", needsMap, valuesField},
        {.name = "measured",
         .title = "At the electrodes",
         .missingInput = needsIntervals,
         .derive = measuredField,
         .whyGrey = unmeasured,
         .onlyMeasured = true},
        {"interval-width", "Interval width", needsIntervals, intervalWidthField},
        {"uncertainty", "Uncertainty", needsSupport, uncertaintyField, Rising, true},
        {"error", "Error", needsTruePotentials, valueErrorField},
        {"phase-error", "Phase error", needsTruth, phaseErrorField, Rising, true},
        {"coverage", "Coverage", needsMeasurements, coverageField, Rising, true},
        {"dominant-frequency", "Dominant frequency", needsFrames, dominantFrequencyField},
        {"cycle-length", "Cycle length", needsFrames, cycleLengthField},
        {"cycle-variation", "Cycle variation", needsFrames, cycleVariationField, Rising, false,
         unmeasured},
        {waveDirectionLayer, "Wave direction", needsFrames, waveDirectionField, Rising, true,
         unmeasured},
        {"focal-density", "Focal density", needsFrames, focalDensityField, Rising, false,
         unmeasured},
        {"fractionation", "Fractionation", missingForFractionation, fractionationField, Rising,
         false, unmeasured},
        {.name = "singularity-density",
         .title = "Singularity density",
         .missingInput = needsFrames,
         .derive = densityField,
         .bounded = true,
         .revealsDetector = true},
        {.name = "bipolar-voltage",
         .title = "Bipolar voltage",
         .missingInput = needsBipoles,
         .derive = voltageField,
         .palette = Voltage,
         .whyGrey = unmeasured,
         .needsNoMap = true},
        {"point-voltage", "Points' voltage", needsPoints<&pointBipolar>, pointVoltageField, Voltage,
         false, "no point is near", true},
        {"point-activation", "Points' activation", needsPoints<&pointActivation>,
         pointActivationField, Isochrones, false, "no point is near", true},
        {"activation-time", "Activation time", needsFrames, activationField, Isochrones, true,
         "unsupported, or not activated"},
        {"conduction-velocity", "Conduction velocity", needsActivations, velocityField, Rising,
         false, "unsupported, or no even wavefront"},
        {"apd80", "Action potential duration (APD80)", needsPotentials, apdField, Rising, false,
         "unsupported, or no whole beat"},
    };
    return rows;
}

const LayerRow& layerNamed(const Layer& name) {
    if (const LayerRow* row = findNamed(layerRows(), name))
        return *row;
    // These rows stand for many layers, which `missingInput` and `deriveField` tell apart.
    static const LayerRow array{.title = "Array",
                                .whyGrey = "the file has no value there",
                                .needsNoMap = true,
                                .onlyMeasured = true};
    static const LayerRow change{.title = "Change",
                                 .palette = Palette::Diverging,
                                 .whyGrey = "not known in both",
                                 .needsNoMap = true,
                                 .onlyMeasured = true};
    if (name.starts_with(arrayPrefix))
        return array;
    if (isChangeLayer(name) && !isChangeLayer(afterPrefix(name)) &&
        layerNamed(afterPrefix(name)).title != nullptr)
        return change;
    throw Error("'{}' is not one of: {}, array:NAME, change:LAYER", name,
                fmt::join(layerNames(), ", "));
}

std::vector<Layer> layerNames() {
    std::vector<Layer> names;
    std::ranges::transform(layerRows(), std::back_inserter(names), &LayerRow::name);
    return names;
}

std::string layerTitle(const Layer& layer, const SurfaceMap* map) {
    const LayerRow& row = layerNamed(layer);
    if (layer.starts_with(arrayPrefix))
        return "Mesh: " + afterPrefix(layer);
    if (isChangeLayer(layer))
        return "Change in " + layerTitle(afterPrefix(layer), map);
    if (row.derive != valuesField || map == nullptr)
        return row.title;
    if (map->frameCount() == 1)
        return "Values";
    if (map->signalType != SignalType::Potential)
        return "Electrogram";
    return map->sourceType != SignalType::Potential ? "Activation waveform" : row.title;
}

std::string missingInput(const Layer& layer, const MapSources& sources) {
    if (layer.starts_with(arrayPrefix))
        return findNamed(sources.wall->arrays, afterPrefix(layer)) != nullptr
                   ? ""
                   : "a mesh with an array of that name";
    if (isChangeLayer(layer))
        return sources.options.before.empty() ? "an earlier map or recording to compare with"
                                              : missingInput(afterPrefix(layer), sources);
    return layerNamed(layer).missingInput(sources);
}

std::vector<Layer> layersOf(const MapSources& sources) {
    std::vector<Layer> layers = layerNames();
    std::erase_if(layers,
                  [&](const Layer& layer) { return !missingInput(layer, sources).empty(); });
    for (const Layer& layer : sources.options.before.empty() ? std::vector<Layer>() : layers)
        if (!followsTheWave(layer) && !layerNamed(layer).revealsDetector)
            layers.push_back(changePrefix + layer);
    for (const MeshArray& array : sources.wall->arrays)
        layers.push_back(arrayPrefix + array.name);
    return layers;
}

std::vector<Layer> layersToShow(const MapSources& sources) {
    std::vector<Layer> layers = layersOf(sources);
    if (valuesLayerOf(sources) != "potential")
        std::erase(layers, "potential");
    return layers;
}

Layer valuesLayerOf(const MapSources& sources) {
    for (const char* layer : {"exported-voltage", "exported-activation", "exported-unipolar"})
        if (missingInput(layer, sources).empty())
            return layer;
    return "potential";
}

bool isChangeLayer(const Layer& layer) {
    return layer.starts_with(changePrefix);
}

bool followsTheWave(const Layer& layer) {
    return std::ranges::count(std::array{"phase", "potential", "measured", "interval-width",
                                         "uncertainty", "error", "phase-error"},
                              layer) > 0;
}

Field deriveField(const Layer& layer, const MapSources& sources) {
    if (const std::string lack = missingInput(layer, sources); !lack.empty())
        throw Error("the layer '{}' needs {}", layer, lack);
    if (isChangeLayer(layer)) {
        MapSources earlier = sourcesNamed(sources.study, sources.options.before);
        earlier.options = sources.options;
        Field change = LayerChange(afterPrefix(layer), earlier, sources).field;
        change.title += " since " + sources.options.before;
        return change;
    }
    Field field = layer.starts_with(arrayPrefix) ? arrayField(sources, afterPrefix(layer))
                                                 : layerNamed(layer).derive(sources);
    field.layer = layer;
    field.title = layerTitle(layer, sources.map.get());
    if (layerNamed(layer).needsNoMap || !sources.map->recordingId.empty())
        field.recording = sources.recordingName();
    return field;
}

std::optional<Vec3> peakOf(const Layer& layer, const MapSources& sources) {
    const Field field = deriveField(layer, sources);
    const FieldFrame frame = field.at(0);
    std::optional<Vec3> peak;
    float highest = 0;
    for (Index node = 0; node < frame.values.size(); ++node) {
        if (frame.isShown(node) && frame.values[node] > highest) {
            highest = frame.values[node];
            peak = field.mesh->vertices[node];
        }
    }
    return peak;
}

} // namespace atrialab
