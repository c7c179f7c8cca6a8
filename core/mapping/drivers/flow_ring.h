#pragma once

#include "mapping/drivers/wave_passages.h"

#include <complex>

namespace atrialab {

/// How waves run about a centre, on average. Each part is from -1 to 1; a wave that only passes by
/// has neither.
struct Flow {
    double outward = 0;
    double turning = 0;       ///< Positive counter-clockwise, seen from outside.
    double examinedShare = 0; ///< Of the ring.

    /// 1 if every wave leaves or circles the centre; negative where waves end there.
    double strength() const {
        return std::hypot(std::max(outward, 0.0), turning) + std::min(outward, 0.0);
    }
};

/// A place or an opening, seen from the wall around it.
struct RingCentre {
    Vec3 position;
    Vec3 normal;
    Eigen::VectorXd distancesMm; ///< To each vertex, along the wall.
};

/// The triangles at some distance from a centre.
class FlowRing {
public:
    FlowRing(const Mesh& mesh, const RingCentre& centre, double fromMm, double untilMm);

    Flow flowDuring(const std::vector<WavePassages>& passages, Span frames) const;

    /// The median over the ring.
    double cycleMs(const std::vector<WavePassages>& passages) const;

private:
    struct Member {
        Index triangle;
        double areaMm2;
        Eigen::Vector3f outward;
        Eigen::Vector3f around;
        std::complex<double> bearing; ///< From the centre, of length 1.
    };

    std::vector<Member> members_;
    double areaMm2_ = 0;
};

} // namespace atrialab
