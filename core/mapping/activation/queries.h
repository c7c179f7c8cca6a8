#pragma once

#include "mapping/activation/electrode_graph.h"

namespace atrialab {

/// What FibMap's network is told about some points of the wall during some steps. Each phase is
/// given against the kriged one at the point, and each direction against the way that the kriged
/// wave runs there, so the network need not learn the same wave at every time and angle. Trained
/// weights depend on the features' order and scaling.
///
/// A row is `step * pointCount + point`. Tables of pairs have all rows for the nearest electrode,
/// then all for the second, and so on.
struct Queries {
    static constexpr Index pointFeatureCount = 24;
    static constexpr Index pairFeatureCount = 24;
    static constexpr Index gateCount = 8;
    static constexpr Index framesPerStep = ElectrodeGraph::framesPerStep;

    Queries(Index pointTotal, Index steps);

    /// Fills in a point's rows for the steps from `firstStep` on.
    void describe(Index point, const WallPoint& place, const ElectrodeGraph& graph,
                  Index firstStep);

    Index pointCount;
    Index stepCount;
    Frames traits;               ///< [point, trait] of the recording.
    Frames points;               ///< [row, feature]
    Frames kriged;               ///< [row, the step's real parts and then its imaginary ones]
    Eigen::VectorXcf reference;  ///< [row]: the unit phasor that the others are given against.
    Signal nearestMm;            ///< [row]: to an electrode; infinite if none records.
    Frames pairs;                ///< [pair, feature]
    Frames gates;                ///< [pair, weight], which vanish for far and absent electrodes.
    Frames waves;                ///< [pair, its phasors laid out as `kriged`, then those times i]
    std::vector<Index> channels; ///< [pair]
};

} // namespace atrialab
