#pragma once

#include "mapping/drivers/flow_ring.h"

namespace atrialab {

struct FoundDriver : Driver {
    double probability = 0; ///< That the tissue has a driver of this kind within 10 mm.
    double timeShare = 0;   ///< Of the seconds in which its surroundings were seen.
    double typicalS = 0;    ///< The start of a second in which it is as plain as it usually is.
    Flow near;
    Flow far;
    double slowness =
        0; ///< The logarithm of its cycle length over that of the wall's fastest part.
    Vec3 normal = Vec3::UnitZ();

    /// "Rotor, 92%: every 118 ms, for 100% of the time seen"
    std::string inWords() const;
};

struct DriverFindings {
    std::vector<FoundDriver> drivers; ///< The likeliest first.
    double examinedShare = 0;         ///< Of the wall: where three waves or more were seen.

    /// What was found, in one line.
    std::string inWords() const;
};

/// From this probability on, a driver counts as found.
inline constexpr double likelyDriverProbability = 0.5;

/// The layers whose peaks are the usual guesses at a driver.
inline constexpr std::array driverBaselines{"singularity-density", "dominant-frequency"};

inline constexpr const char* driverCaution =
    "Drivers are validated on simulation only, and are no advice on where to ablate.";

/// The places that waves keep leaving or circling, in a map that has its phase.
DriverFindings findDrivers(const SurfaceMap& map);

} // namespace atrialab
