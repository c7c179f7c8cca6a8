#include "mapping/conditioning/wall_fit.h"

#include "base/statistics.h"
#include "geometry/projection.h"

namespace atrialab {

WallFit judgeWallFit(const Recording& recording, const Mesh& wall) {
    constexpr std::size_t mostPlaces = 200;
    std::vector<Vec3> places;
    for (const Channel& channel : recording.channels) {
        const std::vector<Vec3>& path = channel.electrode.positions();
        for (std::size_t entry = 0; entry < path.size(); entry += path.size() / 8 + 1)
            if (path[entry].allFinite())
                places.push_back(path[entry]);
    }
    const Projector projector(wall);
    const auto distanceMm = [&](const Vec3& signs) {
        std::vector<double> distances;
        for (std::size_t rank = 0; rank < places.size(); rank += places.size() / mostPlaces + 1) {
            const Vec3 place = signs.cwiseProduct(places[rank]);
            distances.push_back((projector.project(place).position - place).norm());
        }
        return quantile(distances, 0.7);
    };
    const double givenMm = distanceMm(Vec3::Ones());
    // Fewer might fit any which way by chance.
    for (int flips = 1; flips < 8 && givenMm > 2 && places.size() >= 12; ++flips) {
        Vec3 signs = Vec3::Ones();
        std::vector<char> axes;
        for (int axis = 0; axis < 3; ++axis) {
            if ((flips >> axis) % 2 == 1) {
                signs[axis] = -1;
                axes.push_back("xyz"[axis]);
            }
        }
        if (const double flippedMm = distanceMm(signs); flippedMm < 0.35 * givenMm)
            return {
                true,
                fmt::format(
                    "The electrodes fit the wall badly as a whole: most lie within {:.1f} mm of "
                    "it, and within {:.1f} mm with {} reversed. Check that they and the "
                    "mesh have the same axes (LPS or RAS).",
                    givenMm, flippedMm, fmt::join(axes, " and "))};
    }
    if (givenMm > 8)
        return {
            false,
            fmt::format("The electrodes fit the wall badly as a whole: 30% lie over {:.0f} mm from "
                        "it. Check that they and the mesh have the same coordinates and unit.",
                        givenMm)};
    return {};
}

} // namespace atrialab
