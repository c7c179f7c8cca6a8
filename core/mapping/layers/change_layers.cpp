#include "mapping/layers/change_layers.h"

#include "geometry/projection.h"
#include "mapping/layers/fields.h"
#include "mapping/layers/layers.h"

namespace atrialab {

LayerChange::LayerChange(const Layer& layer, const MapSources& earlier, const MapSources& later) {
    const Field first = deriveField(layer, earlier);
    const Field second = deriveField(layer, later);
    if (first.cyclic || second.cyclic ||
        (followsTheWave(layer) && first.frameCount + second.frameCount > 0))
        throw Error("the layer '{}' follows each wave here, so two recordings cannot be "
                    "subtracted; choose one such as dominant-frequency",
                    layer);
    if (first.unit != second.unit)
        throw Error("the layer '{}' is in {} before and in {} after", layer, first.unit,
                    second.unit);
    const Mesh& wall = *later.wall;
    before = valuesOnWall(first, wall);
    after = valuesOnWall(second, wall);
    if (earlier.wall->vertices != wall.vertices) {
        const std::vector<SurfacePoint> places = Projector(*earlier.wall).project(wall.vertices);
        Index apart = 0;
        for (Index vertex = 0; vertex < wall.vertexCount(); ++vertex) {
            if ((places[vertex].position - wall.vertices[vertex]).norm() > sameTissueMm) {
                before.values[vertex] = notMeasured;
                ++apart;
            }
        }
        if (2 * apart > wall.vertexCount())
            throw Error("most of the two walls lie over {} mm apart; they are different chambers, "
                        "or not registered to each other",
                        sameTissueMm);
    }
    const NodeValues difference = after.values - before.values;
    for (const auto& [side, name] : {std::pair{&before, "_before"}, {&after, "_after"}}) {
        side->values = difference.isFinite().select(side->values, notMeasured);
        side->name += name;
    }

    // The difference is as uncertain as the less direct of the two.
    field = scaled({.layer = changePrefix + layer,
                    .title = fmt::format("Change in {}", second.title),
                    .unit = second.unit,
                    .origin = std::max(first.origin, second.origin),
                    .sourceOrigin = std::max(first.sourceOrigin, second.sourceOrigin),
                    .mesh = later.wall,
                    .at =
                        [difference](Index /*frame*/) {
                            return FieldFrame{difference, difference.isFinite().cast<float>()};
                        }},
                   0, 1);
    field.high = std::max(
        {shownQuantile(field, 0.98), -shownQuantile(field, 0.02), (second.high - second.low) / 4});
    field.low = -field.high;
    change = {layer + "_change", field.title, field.unit, field.originInWords(), difference};
}

MapSources sourcesNamed(const std::shared_ptr<const StudyOutline>& study, const std::string& name) {
    const bool isRecording = findNamed(study->maps, name) == nullptr &&
                             std::ranges::any_of(study->recordings, [&](const auto& each) {
                                 return each->header.name == name;
                             });
    if (isRecording)
        return {study, chooseMap(*study, "", name), name};
    return {study, study->mapNamed(name)};
}

} // namespace atrialab
