#include "mapping/drivers/drivers.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "geometry/measures.h"
#include "geometry/projection.h"
#include "mapping/conditioning/wall_fit.h"
#include "mapping/drivers/driver_odds.h"
#include "mapping/drivers/driver_region.h"
#include "mapping/drivers/magnified_waves.h"
#include "mapping/drivers/next_site.h"
#include "mapping/regions/left_atrium.h"

namespace atrialab {
namespace {

/// One explanation of the lags around one place.
struct DriverClaim {
    const DriverPlace* place = nullptr;
    SourceFit source;
    double cycleS = 0;
    double logOdds = -std::numeric_limits<double>::infinity();

    DriverKind kind() const {
        if (source.charge == 0)
            return DriverKind::Focus;
        return place->isOpening() ? DriverKind::Reentry : DriverKind::Rotor;
    }
};

/// As a focus, and as a source that turns.
std::array<DriverClaim, 2> claimsAt(const DriverPlace& place, const Surroundings& around) {
    const PlaceFit wide = around.fit(wideReachMm);
    const PlaceFit close = around.fit(closeReachMm);
    const auto claim = [&](bool turns) {
        return DriverClaim{&place, turns ? wide.turning : wide.focal, wide.cycleS,
                           driverLogOdds(wide, close, turns, place.isOpening())};
    };
    return {claim(false), claim(true)};
}

double shareExamined(const LagField& field, const Mesh& mesh) {
    const Eigen::VectorXd areasMm2 = vertexAreasMm2(mesh);
    Mean examined;
    for (Index vertex = 0; vertex < mesh.vertexCount(); ++vertex)
        examined.add(std::ranges::any_of(
                         field.spots,
                         [&](const Spot& spot) {
                             return spot.weight > 0 &&
                                    (spot.position - mesh.vertices[vertex]).norm() <= Spot::reachMm;
                         })
                         ? 1
                         : 0,
                     areasMm2[vertex]);
    return examined.value();
}

/// An opening stays as it is. A driver in the tissue goes amid the places beside it that explain
/// the waves almost as well.
FoundDriver placeAmongPeers(const DriverClaim& claim, const std::vector<DriverClaim>& all,
                            const Mesh& mesh, const Projector& projector) {
    constexpr double peersMm = 10;
    FoundDriver driver;
    static_cast<Driver&>(driver) = {claim.kind(), claim.place->position, 0, 1000 * claim.cycleS};
    driver.probability = probabilityOf(claim.logOdds);
    driver.charge = claim.source.charge;
    driver.normal = claim.place->normal;
    Mean spread;
    if (claim.place->isOpening()) {
        for (const int vertex : claim.place->vertices)
            spread.add((mesh.vertices[vertex] - driver.position).norm());
        driver.radiusMm = spread.value();
        return driver;
    }
    Vec3 sum = Vec3::Zero();
    for (const DriverClaim& peer : all) {
        const double distanceMm = (peer.place->position - driver.position).norm();
        if (peer.source.charge != driver.charge || peer.place->isOpening() || distanceMm > peersMm)
            continue;
        const double odds = std::exp(peer.logOdds - claim.logOdds);
        sum += odds * peer.place->position;
        spread.add(distanceMm * distanceMm, odds);
    }
    driver.position = projector.project(Vec3(sum / spread.weight())).position;
    driver.radiusMm = std::hypot(4, std::sqrt(spread.value()));
    return driver;
}

/// It is active in a window if it explains the lags then, and better than all places firing at once
/// would.
void followInTime(FoundDriver& driver, const SourceFit& source, const Surroundings& around,
                  const LagField& field) {
    struct Window {
        Mean agreement;
        Mean gain;
        std::pair<float, double> heaviest{0, 0}; ///< A lag's weight, and when it was first seen.
    };
    std::map<Index, Window> windows;
    double mostWeight = 0;
    for (const SpotLag& lag : field.byWindow) {
        const float weight = around.weightOf(lag);
        if (weight == 0)
            continue;
        const float agreement =
            (lag.phasor * std::polar(1.0F, -around.expectedAngle(lag, source))).real();
        Window& window = windows[lag.window];
        window.agreement.add(agreement, weight);
        window.gain.add(agreement - lag.phasor.real(), weight);
        window.heaviest = std::max(window.heaviest, {weight, lag.firstS});
        mostWeight = std::max(mostWeight, window.gain.weight());
    }
    Mean active;
    std::vector<std::pair<double, double>> wellSeen;
    for (const auto& [number, window] : windows) {
        if (window.gain.weight() >= 0.3 * mostWeight)
            active.add(window.gain.value() > 0 && window.agreement.value() > 0.25 ? 1 : 0,
                       window.gain.weight());
        if (window.gain.weight() >= 0.7 * mostWeight)
            wellSeen.emplace_back(window.gain.value(), window.heaviest.second);
    }
    std::ranges::sort(wellSeen);
    driver.timeShare = active.value();
    driver.typicalS = wellSeen.at(wellSeen.size() / 2).second;
}

} // namespace

std::string FoundDriver::inWords() const {
    const std::array names{"Rotor", "Focus", "Re-entry"};
    return fmt::format("{}, probability {:.2f}: every {:.0f} ms, in {:.0f}% of the time seen",
                       names[static_cast<std::size_t>(kind)], probability, cycleMs,
                       100 * timeShare);
}

Vec3 FoundDriver::sideSeenFrom(const Vec3& centre) const {
    return (normal + (position - centre).normalized()).normalized();
}

std::size_t DriverFindings::likelyCount() const {
    return std::ranges::count_if(drivers, [](const FoundDriver& driver) {
        return driver.probability >= likelyDriverProbability;
    });
}

std::string DriverFindings::inWords() const {
    if (!obstacle.empty())
        return "Drivers were not looked for. " + obstacle;
    const std::size_t likely = likelyCount();
    return fmt::format("{}; {:.0f}% of the wall was examined.",
                       likely == 0
                           ? "No driver found"
                           : fmt::format("{} likely driver{}", likely, likely == 1 ? "" : "s"),
                       std::floor(100 * examinedShare + 1e-6));
}

DriverFindings findDrivers(const Stays& stays, const Mesh& mesh, const Stays& imputed) {
    constexpr double leastProbability = 0.1;
    constexpr double apartMm = 18;
    constexpr double besideRimMm = 12;
    constexpr double finishedShare = 0.95;
    constexpr std::size_t mostDrivers = 8;
    const LagField field(stays, mesh);
    const LagField imputedField(imputed, mesh);
    const Geodesics geodesics(mesh);
    const std::vector<DriverPlace> places = driverPlacesOf(mesh);
    std::vector<DriverClaim> claims(2 * places.size());
    std::vector<double> promises(places.size());
    parallelFor(std::ssize(places), [&](Index index) {
        const DriverPlace& place = places[index];
        const Surroundings around(field, place, mesh, geodesics);
        std::array own = claimsAt(place, around);
        if (!imputed.empty()) {
            const std::array others =
                claimsAt(place, Surroundings(imputedField, place, mesh, geodesics));
            for (std::size_t kind = 0; kind < own.size(); ++kind)
                own[kind].logOdds = jointLogOdds(own[kind].logOdds, others[kind].logOdds);
        }
        std::ranges::copy(own, claims.begin() + 2 * index);
        promises[index] = place.isOpening() ? 0 : promiseOfRecording(around, field);
    });
    std::ranges::stable_sort(claims, std::greater{}, &DriverClaim::logOdds);

    const Projector projector(mesh);
    DriverFindings findings{.examinedShare = shareExamined(field, mesh)};
    for (const DriverClaim& claim : claims) {
        if (probabilityOf(claim.logOdds) < leastProbability ||
            findings.drivers.size() == mostDrivers)
            break;
        FoundDriver driver = placeAmongPeers(claim, claims, mesh, projector);
        if (std::ranges::any_of(findings.drivers, [&](const FoundDriver& other) {
                return (other.position - driver.position).norm() <
                       std::max(apartMm, std::max(other.radiusMm, driver.radiusMm) + besideRimMm);
            }))
            continue;
        followInTime(driver, claim.source, Surroundings(field, *claim.place, mesh, geodesics),
                     field);
        findings.drivers.push_back(driver);
    }
    if (findings.examinedShare < finishedShare && comesFromSweep(stays)) {
        const DriverPlace& best = places[std::ranges::max_element(promises) - promises.begin()];
        findings.nextSite = {best.position, best.normal};
    }
    return findings;
}

DriverFindings findDrivers(const MapSources& sources, Regions regions) {
    if (!sources.map->recordingId.empty())
        if (const WallFit fit = judgeWallFit(sources.recording->header, sources.map->mesh);
            fit.mirrored)
            return {.obstacle = fit.warning};
    const MagnifiedWaves waves(sources);
    DriverFindings findings = findDrivers(
        waves.stays, waves.mesh, magnified(imputedStaysOf(*sources.map, waves.stays), waves.scale));
    for (FoundDriver& driver : findings.drivers) {
        driver.position *= waves.scale;
        for (double* value : {&driver.radiusMm, &driver.cycleMs, &driver.typicalS})
            *value *= waves.scale;
    }
    if (findings.nextSite)
        findings.nextSite->position *= waves.scale;
    if (findings.drivers.empty() && !findings.nextSite)
        return findings;
    const Mesh& wall = *sources.wall;
    if (std::ranges::count(regions, true, &Region::anatomical) == 0)
        std::ranges::move(plainAtrialRegions(wall), std::back_inserter(regions));
    for (FoundDriver& driver : findings.drivers)
        driver.region = regionOf(driver, wall, regions);
    if (findings.nextSite)
        findings.nextSite->region =
            regionOf({.position = findings.nextSite->position}, wall, regions);
    return findings;
}

} // namespace atrialab
