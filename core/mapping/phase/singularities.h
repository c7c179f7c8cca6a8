#pragma once

#include "geometry/topology.h"
#include "mapping/phase/silent_cores.h"

namespace atrialab {

/// Finds the points that the wave circles in a map's phase. Keeps a reference to the map.
class SingularityFinder {
public:
    explicit SingularityFinder(const SurfaceMap& map);

    /// A triangle counts only if phase also turns once, and steadily, around a wider ring.
    std::vector<Singularity> inTissue(Index frame) const;

    /// Anatomical re-entry: phase turns around the rim of a vein or valve.
    std::vector<Singularity> aroundOpenings(Index frame) const;

private:
    struct Turning {
        int charge = 0;
        double steadiness = 0; ///< 1 if phase never runs backwards along the loop.
    };
    double phaseAt(Index frame, int node) const;
    template <typename Loop>
    Turning turningAround(const Loop& loop, Index frame) const;
    std::vector<Edge> ringAround(const Triangle& triangle, double radiusMm) const;
    double confidenceIn(const Triangle& triangle, const std::vector<Edge>& inner, int charge,
                        Index frame) const;
    double supportOn(const std::vector<Edge>& loop, Index frame) const;
    Vec3 coreWithin(const Triangle& triangle, Index frame) const;

    const SurfaceMap& map_;
    double lengthScale_;
    Adjacency facesAt_;
    std::vector<std::vector<Edge>> openings_;
    std::vector<bool> onRim_;
    std::vector<std::vector<Lender>> lenders_;
};

} // namespace atrialab
