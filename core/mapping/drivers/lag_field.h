#pragma once

#include "mapping/drivers/local_waves.h"

namespace atrialab {

/// A patch of about 2 mm that electrodes have visited.
struct Spot {
    /// How far from it the wall counts as examined.
    static constexpr double reachMm = 10;

    Vec3 position = Vec3::Zero();
    Index vertex = 0; ///< The mesh's nearest.
    Vec3 normal = Vec3::UnitZ();
    LocalWaves waves;
    double cycleS = 0;
    double variation = 0;
    double weight = 0; ///< Less where spots crowd, so that each part of the wall counts alike. Zero
                       ///< without a lag.
};

/// How the waves at one spot follow those at another.
struct SpotLag {
    int from = 0;
    int to = 0;
    /// The mean over the waves of the delay, as a unit phasor. Short if the delay varies.
    std::complex<float> phasor;
    float waves = 0;
    float turnsPerCycle = 1; ///< Of the phasor: more than one in a slow rhythm, so that its
                             ///< delays are resolved too.
    float lengthMm = 0;
    float weight = 0;
    Index window = 0;
    double firstS = 0;
};

/// What lasts of a recording: the delays between places that were recorded at the same time.
struct LagField {
    LagField(const Stays& stays, const Mesh& mesh);

    std::vector<Spot> spots;
    std::vector<SpotLag> byWindow;
    std::vector<SpotLag> lasting; ///< One for each pair of spots, over all windows.
    double fastestCycleS = 0;     ///< That of the fastest twentieth of the spots.
};

} // namespace atrialab
