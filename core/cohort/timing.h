#pragma once

#include "base/statistics.h"
#include "mapping/activation/activation_phase.h"
#include "study/surface_map.h"

#include <functional>

namespace atrialab {

/// From a time to the train's nearest activation.
double offsetS(const ActivationTrain& train, double timeS);

/// Whether an activation of that place at that time counts.
using ActivationFilter = std::function<bool(Index place, double timeS)>;

/// The mean distance from each true activation to the nearest estimated one at its place, and the
/// other way round, less the one lag that suits all places best. No distance counts more than
/// `missedActivationMs`. NaN if nothing counts.
double timingErrorMs(const std::vector<ActivationTrain>& estimated,
                     const std::vector<ActivationTrain>& truth, const ActivationFilter& counts);

/// The tissue of a virtual patient at the nodes and frames of a map of it.
class TissueAtNodes {
public:
    TissueAtNodes(const SurfaceMap& truth, const SurfaceMap& map);

    /// Of a map on the same nodes; with `shown`, only where that map is not grey. An activation is
    /// a rise through the middle of a node's range. The first and last 0.15 s do not count, nor
    /// does scar.
    double timingErrorMs(const SurfaceMap& map, const SurfaceMap* shown = nullptr) const;

    /// Where the map is shown and was not measured, the share of the true activations that lie
    /// between a rise of `upper` and the next of `lower`; then that of the potentials, scaled from
    /// 0 to 1, between the two.
    std::array<double, 2> intervalCoverage(const SurfaceMap& map) const;

private:
    Timeline timeline_;
    Frames potentials_; ///< NaN in scar.
    std::vector<ActivationTrain> activations_;
};

} // namespace atrialab
