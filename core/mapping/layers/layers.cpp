#include "mapping/layers/layers.h"

#include "mapping/drivers/wave_layers.h"
#include "mapping/layers/error_layers.h"
#include "mapping/layers/phase_layers.h"
#include "mapping/layers/rhythm_layers.h"
#include "mapping/layers/value_layers.h"
#include "mapping/layers/voltage.h"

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
        {"activation-time", "Activation time", needsFrames, activationField, Isochrones, true,
         "unsupported, or not activated"},
        {"conduction-velocity", "Conduction velocity", needsFrames, velocityField, Rising, false,
         "unsupported, or no even wavefront"},
    };
    return rows;
}

const LayerRow& layerNamed(const Layer& name) {
    if (const LayerRow* row = findNamed(layerRows(), name))
        return *row;
    throw Error("'{}' is not one of: {}", name, fmt::join(layerNames(), ", "));
}

std::vector<Layer> layerNames() {
    std::vector<Layer> names;
    std::ranges::transform(layerRows(), std::back_inserter(names), &LayerRow::name);
    return names;
}

std::string layerTitle(const Layer& layer, const SurfaceMap* map) {
    const LayerRow& row = layerNamed(layer);
    if (row.derive != valuesField || map == nullptr)
        return row.title;
    if (map->frameCount() == 1)
        return "Values";
    if (map->signalType != SignalType::Potential)
        return "Electrogram";
    return map->sourceType != SignalType::Potential ? "Activation waveform" : row.title;
}

std::string missingInput(const Layer& layer, const MapSources& sources) {
    return layerNamed(layer).missingInput(sources);
}

std::vector<Layer> layersOf(const MapSources& sources) {
    std::vector<Layer> layers = layerNames();
    std::erase_if(layers,
                  [&](const Layer& layer) { return !missingInput(layer, sources).empty(); });
    return layers;
}

Field deriveField(const Layer& layer, const MapSources& sources) {
    if (const std::string lack = missingInput(layer, sources); !lack.empty())
        throw Error("the layer '{}' needs {}", layer, lack);
    Field field = layerNamed(layer).derive(sources);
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
