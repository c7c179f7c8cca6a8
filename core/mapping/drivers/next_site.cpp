#include "mapping/drivers/next_site.h"

namespace atrialab {

double promiseOfRecording(const Surroundings& around, const LagField& field) {
    constexpr double catheterMm = 8;
    constexpr double memoryMm = 30; // Over which a wave's heading still tells where it came from.
    double seen = 0;
    double slowness = 0;
    double leaving = 0;
    double weights = 0.3;
    for (Index index = 0; index < std::ssize(field.spots); ++index) {
        const Spot& spot = field.spots[index];
        const double distanceMm = around.distanceMm(index);
        // Recording again where no waves could be followed would tell as little.
        seen += std::max(spot.weight, 0.1) * std::exp(-std::pow(distanceMm / catheterMm, 2) / 2);
        if (spot.weight == 0)
            continue;
        const double weight = spot.weight * std::exp(-distanceMm / memoryMm);
        slowness += weight * std::clamp(std::log(spot.cycleS / field.fastestCycleS), 0.0, 0.5);
        leaving += weight * around.flowAt(index).real() / (spot.waves.count + 1);
        weights += weight;
    }
    return std::exp((5 * leaving - 6 * slowness) / weights - 2 * seen);
}

} // namespace atrialab
