#pragma once

#include "mapping/methods/kriging.h"
#include "mapping/methods/observations.h"

namespace atrialab {

/// Each node's mean signal as a function of some phase.
class MeanCycles {
public:
    using PhaseOf = std::function<double(const Visit& visit, Index sample)>;

    /// A node that was never visited takes after its sites in `near`, or without those is zero.
    MeanCycles(const Observations& observations, const Visits& visits, const PhaseOf& radiansOf,
               const std::vector<NearSites>& near = {});

    float valueAt(Index node, double radians) const;

private:
    Frames shapes_; ///< [node, bin of a turn]
};

} // namespace atrialab
