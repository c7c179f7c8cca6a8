#include "mapping/activation/dwells.h"

namespace atrialab {

bool isWithin(float reachMm, const WallPoint& point, const std::vector<Dwell>& dwells) {
    return std::ranges::any_of(dwells, [&](const Dwell& dwell) {
        return (dwell.place.unfolded - point.unfolded).norm() < reachMm;
    });
}

std::vector<Dwell> findDwells(const std::vector<PhaseTrace>& traces, const Timeline& timeline,
                              const Recording& recording, const Mesh& graph,
                              const std::vector<WallPoint>& nodes) {
    // All electrodes move on in the same frames, as each change costs a new set of neighbours.
    constexpr Index blockFrames = 24;
    constexpr double stillMm = 1;
    const Projector projector(graph);
    std::vector<Dwell> dwells;
    for (const PhaseTrace& trace : traces) {
        const ElectrodePath& path = recording.channels[trace.channel].onWall;
        Vec3 anchor = Vec3::Constant(notMeasured);
        for (Index first = trace.frames.first / blockFrames * blockFrames; first < trace.frames.end;
             first += blockFrames) {
            const Span frames = overlap({first, first + blockFrames}, trace.frames);
            const auto position = path.at(timeline.timeS((frames.first + frames.end) / 2));
            if (!position)
                anchor.fill(notMeasured);
            else if ((*position - anchor).norm() < stillMm)
                dwells.back().frames.end = frames.end;
            else
                dwells.push_back(
                    {&trace, frames, wallPointAt(nodes, projector.project(anchor = *position))});
        }
    }
    return dwells;
}

} // namespace atrialab
