#pragma once

#include "mapping/layers/map_sources.h"

#include <span>

namespace atrialab {

/// The waves that one electrode saw in one place, within one window of time.
struct Stay {
    static constexpr double windowS = 2;

    Index window = 0;
    Index channel = 0;
    Vec3 position;
    std::vector<double> timesS;
    double cycleS = 0;              ///< The median interval; of a single wave, the recording's.
    double variation = notMeasured; ///< The intervals' median deviation from it, as a share.

    /// From that time to the nearest of its waves.
    double lagS(double timeS) const;
};

/// By window. A stay needs no clock in common with those of other windows.
using Stays = std::vector<Stay>;

/// `activations` are by channel and then by time. Only the recording's positions are used.
Stays staysOf(std::span<const DetectedActivation> activations, const Recording& recording);

/// From the phase at the map's nodes, some millimetres apart, where it has that much support.
Stays staysOf(const SurfaceMap& map, double leastSupport = minimumSupport);
/// From the activations under the electrodes if the map holds them, and else from its phase.
Stays staysOf(const MapSources& sources);

/// What FibMap has filled in between fixed electrodes, grey or not. Empty for a sweep, a whole
/// procedure, or another method's map.
Stays imputedStaysOf(const SurfaceMap& map, const Stays& measured);
/// Whether electrodes move, or are those of one small catheter at its first stop.
bool comesFromSweep(const Stays& stays);

/// The runs of stays that share a window.
std::vector<std::span<const Stay>> windowsOf(const Stays& stays);

/// Whether its activations go on beyond its frames.
bool isOfWholeProcedure(const SurfaceMap& map);

} // namespace atrialab
