#pragma once

#include "geometry/projection.h"
#include "simulate/catheter.h"
#include "simulate/interference.h"

namespace atrialab {

/// How electrodes move against the wall. Breathing slides them all along it; lost contact lifts
/// one into the blood for a second or three.
class CatheterMotion {
public:
    CatheterMotion(const Mesh& wall, const Interference& interference, Index siteCount,
                   double seconds, std::uint64_t seed);

    bool isStill() const { return breathMm_.isZero() && lifts_.empty(); }
    std::vector<Site> displaced(std::vector<Site> sites, double timeS) const;

private:
    struct Lift {
        Index site = 0;
        double startS = 0;
        double endS = 0;
        double heightMm = 0;
    };

    Projector projector_;
    Vec3 centre_;
    Vec3 breathMm_ = Vec3::Zero();
    double breathHz_ = 0;
    std::vector<Lift> lifts_;
};

} // namespace atrialab
