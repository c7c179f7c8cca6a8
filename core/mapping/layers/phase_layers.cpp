#include "mapping/layers/phase_layers.h"

#include "mapping/layers/waveforms.h"
#include "mapping/phase/preparation.h"

namespace atrialab {

Field phaseField(const MapSources& sources) {
    const SharedMap map = withPhase(sources.map);
    Field field = fieldOn(
        map, "rad", [map](Index frame) { return withSupport(map->phase.row(frame), *map, frame); });
    field.cyclic = true;
    return scaled(field, -halfTurn, halfTurn);
}

Field densityField(const MapSources& sources) {
    const SharedMap map = withPhase(sources.map);
    const double reachMm = densityReachMm * lengthScaleOf(map->mesh);
    RowMatrix<bool> visited = RowMatrix<bool>::Zero(map->frameCount(), map->values.cols());
    for (const Track& track : map->tracks)
        for (const Singularity& core : track.points)
            for (Index node = 0; track.kind == TrackKind::Rotor && node < visited.cols(); ++node)
                visited(core.frame, node) |=
                    (map->mesh.vertices[node] - core.position).norm() <= reachMm;
    // No rotor where little was known is no finding, so all frames count towards support.
    NodeValues support = NodeValues::Zero(visited.cols());
    for (Index frame = 0; frame < visited.rows(); ++frame)
        support += withSupport({}, *map, frame).support;
    const auto frames = static_cast<float>(visited.rows());
    const NodeValues percent = 100 * visited.cast<float>().colwise().sum() / frames;
    return scaled(steadyFieldOn(map, "% of time", {percent, support / frames}), 0,
                  std::max(10.0F, percent.maxCoeff()));
}

} // namespace atrialab
