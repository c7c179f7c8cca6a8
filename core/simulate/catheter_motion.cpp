#include "simulate/catheter_motion.h"

#include "geometry/measures.h"
#include "simulate/smooth_field.h"

namespace atrialab {

CatheterMotion::CatheterMotion(const Mesh& wall, const Interference& interference, Index siteCount,
                               double seconds, std::uint64_t seed)
    : projector_(wall), centre_(surfaceCentre(wall)) {
    if (Random random(seed, 13); interference.breathing) {
        breathMm_ = (Vec3::UnitZ() + 0.4 * randomDirection(random)).normalized();
        breathMm_ *= random.uniform(1.5, 3);
        breathHz_ = random.uniform(0.2, 0.33);
    }
    if (Random random(seed, 14); interference.lostContact) {
        constexpr double secondsBetweenLifts = 20; // For each electrode.
        const double liftCount = static_cast<double>(siteCount) * seconds / secondsBetweenLifts;
        while (static_cast<double>(lifts_.size()) < liftCount) {
            const double middleS = random.uniform(0, seconds);
            const double reachS = random.uniform(0.5, 1.5);
            lifts_.push_back({random.below(siteCount), middleS - reachS, middleS + reachS,
                              random.uniform(5, 13)});
        }
    }
}

std::vector<Site> CatheterMotion::displaced(std::vector<Site> sites, double timeS) const {
    if (const Vec3 breath = std::sin(2 * pi * breathHz_ * timeS) * breathMm_; !breath.isZero())
        for (Site& site : sites)
            site.position += projector_.project(site.position + breath).position -
                             projector_.project(site.position).position;
    constexpr double rampS = 0.45;
    for (const Lift& lift : lifts_) {
        const double share = std::min({timeS - lift.startS, lift.endS - timeS, rampS}) / rampS;
        sites[lift.site].liftMm = std::max(sites[lift.site].liftMm, share * lift.heightMm);
    }
    for (Site& site : sites)
        site.position += site.liftMm * (centre_ - site.position).normalized();
    return sites;
}

} // namespace atrialab
