#include "mapping/layers/exported_layers.h"

#include "mapping/layers/value_layers.h"

namespace atrialab {

bool isExportedActivation(const SurfaceMap* map) {
    return map != nullptr && map->frameCount() == 1 && map->unit == "ms";
}

bool isExportedUnipolar(const SurfaceMap* map) {
    return map != nullptr && map->frameCount() == 1 && map->unit == "mV" &&
           map->name.find("unipolar voltage") != std::string::npos;
}

Field exportedActivationField(const MapSources& sources) {
    return scaledToAll(valuesField(sources));
}

Field exportedUnipolarField(const MapSources& sources) {
    return scaledFromZero(valuesField(sources));
}

Field arrayField(const MapSources& sources, const std::string& name) {
    const MeshArray& array = named(sources.wall->arrays, name, "array");
    // A file does not say how its arrays were made, so they are taken as the study's data is.
    const Origin origin =
        sources.map ? sources.map->sourceOrigin : sources.recording->header.origin;
    return scaledToAll(
        {.unit = array.unit,
         .origin = origin,
         .sourceOrigin = origin,
         .mesh = sources.wall,
         .at = [frame = everywhere(array.values)](Index /*frame*/) { return frame; }});
}

} // namespace atrialab
