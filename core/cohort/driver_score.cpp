#include "cohort/driver_score.h"

#include <set>

namespace atrialab {

bool hasDriverAt(const SurfaceMap& truth, const Vec3& position, std::optional<DriverKind> kind) {
    const auto fits = [&](const Vec3& place, DriverKind actual) {
        return kind.value_or(actual) == actual && (place - position).norm() <= 10;
    };
    // Whatever else turns beside a given driver is passive.
    if (!truth.drivers.empty())
        return fits(truth.drivers[0].position, truth.drivers[0].kind);
    std::set<Index> frames;
    for (const Track& track : truth.tracks)
        for (const Singularity& core : track.points)
            if ((track.kind == TrackKind::Rotor && fits(core.position, DriverKind::Rotor)) ||
                (track.kind == TrackKind::Anatomical && fits(core.position, DriverKind::Reentry)))
                frames.insert(core.frame);
    return 2 * std::ssize(frames) >= truth.frameCount();
}

} // namespace atrialab
