#include "cohort/guided_sweep.h"

#include "cohort/driver_score.h"
#include "mapping/drivers/drivers.h"

namespace atrialab {

Index stopsToFindDriver(const Stays& stays, const Mesh& graph, const SurfaceMap& truth,
                        bool guided) {
    std::vector<std::span<const Stay>> left = windowsOf(stays);
    Stays seen;
    std::optional<NextSite> next;
    Index stops = 0;
    while (!left.empty()) {
        const auto stop = !guided || !next
                              ? left.begin()
                              : std::ranges::min_element(left, {}, [&](std::span<const Stay> own) {
                                    Vec3 centre = Vec3::Zero();
                                    for (const Stay& stay : own)
                                        centre += stay.position / static_cast<double>(own.size());
                                    return (centre - next->position).norm();
                                });
        for (const Stay& stay : *stop)
            seen.emplace_back(stay).window = stops;
        left.erase(stop);
        ++stops;
        const DriverFindings findings = findDrivers(seen, graph);
        if (findings.likelyCount() > 0 &&
            hasDriverAt(truth, findings.drivers[0].position, findings.drivers[0].kind))
            break;
        next = findings.nextSite;
    }
    return stops;
}

} // namespace atrialab
