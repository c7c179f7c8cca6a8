#pragma once

#include "mapping/drivers/stays.h"
#include "study/regions.h"

namespace atrialab {

struct FoundDriver : Driver {
    double probability = 0; ///< That the tissue has a driver of this kind within 10 mm.
    double timeShare = 0;   ///< Of the time in which its surroundings were seen.
    double typicalS = 0;    ///< The start of a stretch in which it is as plain as it usually is.
    int charge = 0;         ///< +1 if it turns counter-clockwise seen from outside; 0 for a focus.
    Vec3 normal = Vec3::UnitZ();
    std::string region;

    /// "Rotor, probability 0.92: every 118 ms, in 100% of the time seen"
    std::string inWords() const;

    /// From where to look at it, in a chamber with that centre.
    Vec3 sideSeenFrom(const Vec3& centre) const;
};

/// Where a sweep should record next.
struct NextSite {
    Vec3 position;
    Vec3 normal;
    std::string region;
};

struct DriverFindings {
    std::vector<FoundDriver> drivers; ///< The likeliest first.
    double examinedShare = 0;         ///< Of the wall: near electrodes that saw waves together.
    std::optional<NextSite> nextSite; ///< For a sweep that has left some of the wall out.
    std::string obstacle;             ///< Why there was no search, if so.

    std::size_t likelyCount() const;

    /// What was found, in one line.
    std::string inWords() const;
};

/// From this probability on, a driver counts as found.
inline constexpr double likelyDriverProbability = 0.5;

/// The layers whose peaks are the usual guesses at a driver.
inline constexpr std::array driverBaselines{"singularity-density", "dominant-frequency"};

inline constexpr const char* driverCaution =
    "Drivers are validated on simulation only, and are no advice on where to ablate.";

/// The places of the mesh that waves keep leaving or circling, without their regions.
/// `imputed` waves count only where there are measured ones too.
DriverFindings findDrivers(const Stays& stays, const Mesh& mesh, const Stays& imputed = {});

/// From what was measured for the map, and named by the wall's `regions`. If none of those is
/// anatomical, a left atrium's are found.
DriverFindings findDrivers(const MapSources& sources, Regions regions = {});

} // namespace atrialab
