#include "mapping/layers/fields.h"

#include "base/statistics.h"

namespace atrialab {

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

Field scaledToAll(const Field& field) {
    return scaled(field, shownQuantile(field, 0), shownQuantile(field, 1));
}

float valueAt(const Field& field, const FieldFrame& frame, const SurfacePoint& place) {
    Index nearest = 0;
    place.weights.maxCoeff(&nearest);
    const Eigen::Array3f corners = frame.values(place.corners);
    if (!corners.allFinite())
        return frame.isShown(place.corners[nearest]) ? corners[nearest] : notMeasured;
    if (place.interpolate(frame.support) < minimumSupport)
        return notMeasured;
    const bool onSeam =
        field.cyclic && corners.maxCoeff() - corners.minCoeff() > (field.high - field.low) / 2;
    return onSeam ? corners[nearest] : place.interpolate(frame.values);
}

Field scaledAroundMiddle(const Field& field) {
    const float middle = shownQuantile(field, 0.5);
    return scaled(field, std::min(shownQuantile(field, 0.02), 0.9F * middle),
                  std::max(shownQuantile(field, 0.98), 1.1F * middle));
}

} // namespace atrialab
