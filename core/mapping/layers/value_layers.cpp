#include "mapping/layers/value_layers.h"

#include "mapping/layers/waveforms.h"

namespace atrialab {

Field valuesField(const MapSources& sources) {
    const SharedMap& map = sources.map;
    const Field field = fieldOn(map, map->unit, [map](Index frame) {
        return withSupport(map->values.row(frame), *map, frame);
    });
    return scaled(field, shownQuantile(field, 0.002), shownQuantile(field, 0.998));
}

Field measuredField(const MapSources& sources) {
    const SharedMap& map = sources.map;
    Field field = valuesField(sources); // For its scale, so that the two can be compared.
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

Field coverageField(const MapSources& sources) {
    const SharedMap& map = sources.map;
    const NodeValues frames = framesMeasured(*map);
    Field field = steadyFieldOn(map, "% of time",
                                everywhere(100 * frames / static_cast<float>(map->frameCount())));
    field.origin = map->sourceOrigin;
    return scaled(field, 0, 100);
}

Field intervalWidthField(const MapSources& sources) {
    return scaledFromZero(fieldOn(sources.map, sources.map->unit, [map = sources.map](Index frame) {
        return everywhere(map->upper.row(frame) - map->lower.row(frame));
    }));
}

Field uncertaintyField(const MapSources& sources) {
    return fieldOn(sources.map, "1 − support", [map = sources.map](Index frame) {
        return everywhere(1 - map->support.row(frame).array());
    });
}

} // namespace atrialab
