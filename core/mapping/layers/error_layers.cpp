#include "mapping/layers/error_layers.h"

#include "geometry/projection.h"
#include "mapping/layers/waveforms.h"

namespace atrialab {
namespace {

/// `difference` gets a frame of the map, the truth's frame at that time, and the places of the
/// map's nodes on the truth.
template <typename Difference>
Field errorField(const SharedMap& map, const SharedMap& truth, const std::string& unit,
                 const Difference& difference) {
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

} // namespace

Field valueErrorField(const MapSources& sources) {
    const SharedMap& map = sources.map;
    const SharedMap truth = sources.readTruth();
    return scaledFromZero(errorField(
        map, truth, map->unit, [map, truth](Index frame, Index truthFrame, const auto& places) {
            return NodeValues((NodeValues(map->values.row(frame)) -
                               sampledAt(places, truth->values.row(truthFrame)))
                                  .abs());
        }));
}

Field phaseErrorField(const MapSources& sources) {
    const SharedMap map = withPhase(sources.map);
    const SharedMap truth = withPhase(sources.readTruth());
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

} // namespace atrialab
