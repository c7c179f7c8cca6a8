#pragma once

#include "mapping/layers/map_sources.h"
#include "study/field.h"

namespace atrialab {

enum class Palette { Rising, Phase, Voltage, Isochrones, Rainbow, Diverging };

// Two kinds of layer are named after something else: "array:scar" and "change:cycle-length".
inline constexpr const char* arrayPrefix = "array:";
inline constexpr const char* changePrefix = "change:";

/// Something that a wall can be coloured by. docs/layers.md defines each.
struct LayerRow {
    Layer name;
    const char* title;

    /// What it needs and the sources lack; empty if it can be derived.
    std::string (*missingInput)(const MapSources& sources);

    /// Computes phase and tracks if it needs them and the map has none.
    Field (*derive)(const MapSources& sources);

    Palette palette = Palette::Rising;
    bool bounded = false; ///< No value lies beyond the ends of its scale.
    const char* whyGrey = "the data does not support it";
    bool needsNoMap = false;
    bool onlyMeasured = false;    ///< It shows no estimate, so no rotor is drawn on it.
    bool revealsDetector = false; ///< A blind annotator must not see it.
};

const std::vector<LayerRow>& layerRows();
const LayerRow& layerNamed(const Layer& name);
std::vector<Layer> layerNames();

/// "Phase", "Cycle length" and so on.
std::string layerTitle(const Layer& layer, const SurfaceMap* map);

std::string missingInput(const Layer& layer, const MapSources& sources);

/// Those that lack nothing.
std::vector<Layer> layersOf(const MapSources& sources);

/// The same without "potential", where a layer with that quantity's own scale shows the same.
std::vector<Layer> layersToShow(const MapSources& sources);

/// The layer that shows a map's own values on their quantity's scale.
Layer valuesLayerOf(const MapSources& sources);

bool isChangeLayer(const Layer& layer);

/// Whether it shows one moment of a map that moves, rather than a whole beat or recording.
bool followsTheWave(const Layer& layer);

/// Refuses a layer that lacks something.
Field deriveField(const Layer& layer, const MapSources& sources);

/// Where a layer that is steady in time is highest, among the places that are shown; nowhere if it
/// is zero throughout.
std::optional<Vec3> peakOf(const Layer& layer, const MapSources& sources);

} // namespace atrialab
