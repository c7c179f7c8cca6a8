#include "mapping/activation/rotors.h"

#include "base/parallel.h"
#include "geometry/vertex_locator.h"
#include "mapping/phase/singularities.h"
#include "mapping/phase/tracking.h"

namespace atrialab {
namespace {

/// The network speaks of a place, and the phase has found a singularity there too. Fitted on
/// virtual patients of the validation cohort.
double calibrated(double odds) {
    constexpr double offset = 0.65;
    const double share = std::clamp(odds, 1e-4, 1 - 1e-4);
    return 1 / (1 + std::exp(-std::log(share / (1 - share)) - offset));
}

} // namespace

std::vector<Track> trackRotors(const SurfaceMap& map, const WallEstimate& estimate) {
    const SingularityFinder finder(map);
    const VertexLocator locator(map.mesh);
    std::vector<std::vector<Singularity>> inTissue(map.frameCount());
    std::vector<std::vector<Singularity>> aroundOpenings(map.frameCount());
    parallelFor(map.frameCount(), [&](Index frame) {
        inTissue[frame] = finder.inTissue(frame);
        for (Singularity& core : inTissue[frame])
            core.confidence = calibrated(
                estimate.rotorOdds[core.charge > 0 ? 0 : 1](frame, locator.nearest(core.position)));
        aroundOpenings[frame] = finder.aroundOpenings(frame);
    });
    std::vector<Track> tracks = linkTracks(map, inTissue, TrackKind::Rotor, leastRotorProbability);
    for (Track& track : tracks)
        for (Singularity& core : track.points)
            core.probability = core.confidence;
    std::ranges::move(linkTracks(map, aroundOpenings, TrackKind::Anatomical),
                      std::back_inserter(tracks));
    return tracks;
}

} // namespace atrialab
