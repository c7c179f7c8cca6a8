#include "mapping/drivers/drivers.h"

#include "base/error.h"
#include "base/parallel.h"
#include "base/statistics.h"
#include "geometry/geodesics.h"
#include "geometry/measures.h"
#include "geometry/projection.h"
#include "geometry/topology.h"

#include <numeric>
#include <set>

namespace atrialab {
namespace {

constexpr double nearRingMm = 12;
constexpr double farRingMm = 24;

/// A vertex, or the vertices of an opening's rim.
struct Site {
    std::vector<int> vertices;
    Vec3 position;
    Vec3 normal;

    bool isOpening() const { return vertices.size() > 1; }
};

std::vector<Site> sitesOf(const Mesh& mesh) {
    constexpr double spacingMm = 2.5;
    std::vector<Site> sites;
    const std::vector<Vec3> normals = vertexNormals(mesh);
    std::set<std::array<long, 3>> taken;
    for (int vertex = 0; vertex < mesh.vertexCount(); ++vertex)
        if (const Vec3 cell = mesh.vertices[vertex] / spacingMm;
            taken.insert({std::lround(cell.x()), std::lround(cell.y()), std::lround(cell.z())})
                .second)
            sites.push_back({{vertex}, mesh.vertices[vertex], normals[vertex]});
    // The edge of a sheet is no opening: it runs the other way round the wall's normal.
    const Vec3 facing = std::accumulate(normals.begin(), normals.end(), Vec3(Vec3::Zero())) /
                        static_cast<double>(normals.size());
    for (const std::vector<Edge>& rim : openingsOf(mesh)) {
        Site site{{}, centreOf(mesh, rim), Vec3::Zero()};
        for (const auto& [from, to] : rim) {
            site.vertices.push_back(from);
            site.normal +=
                (mesh.vertices[from] - site.position).cross(mesh.vertices[to] - site.position);
        }
        site.normal.normalize();
        if (site.normal.dot(facing) > -0.8)
            sites.push_back(std::move(site));
    }
    return sites;
}

/// The weights of the two rings are rounded from a fit on validation patients; the third is set.
double probabilityOf(const FoundDriver& driver) {
    const double evidence =
        -8.2 + 10 * driver.near.strength() + 3 * driver.far.strength() - 10 * driver.slowness;
    return 0.98 / (1 + std::exp(-evidence));
}

class DriverSearch {
public:
    explicit DriverSearch(const SurfaceMap& map)
        : map_(map), geodesics_(map.mesh), passages_(wavePassagesOf(map)) {
        std::vector<double> cyclesMs;
        Mean examined;
        for (Index face = 0; face < map.mesh.triangleCount(); ++face) {
            const bool seen = passages_[face].waves.size() >= 3;
            examined.add(seen ? 1 : 0, areaVector(map.mesh, map.mesh.triangles[face]).norm());
            cyclesMs.push_back(seen ? passages_[face].cycleMs : notMeasured);
        }
        examinedShare_ = examined.value();
        fastestMs_ = quantile(cyclesMs, 0.1);
    }

    double examinedShare() const { return examinedShare_; }

    FoundDriver judge(const Site& site) const {
        const auto [near, far] = ringsOf(site);
        FoundDriver driver;
        driver.near = near.flowDuring(passages_, {0, map_.frameCount()});
        driver.far = far.flowDuring(passages_, {0, map_.frameCount()});
        driver.position = site.position;
        driver.normal = site.normal;
        driver.cycleMs = near.cycleMs(passages_);
        if (!std::isfinite(driver.cycleMs / fastestMs_))
            return driver;
        const bool turns = std::abs(driver.near.turning) > 0.28 * driver.near.strength();
        driver.kind = !turns             ? DriverKind::Focus
                      : site.isOpening() ? DriverKind::Reentry
                                         : DriverKind::Rotor;
        driver.slowness = std::max(0.0, std::log(driver.cycleMs / fastestMs_));
        driver.probability = probabilityOf(driver);
        return driver;
    }

    void followInTime(FoundDriver& driver, const Site& site) const {
        const FlowRing near = ringsOf(site)[0];
        const Index length =
            std::max(Index{1}, map_.timeline.samplesIn(std::max(1.0, 2 * driver.cycleMs / 1000)));
        std::vector<std::pair<double, Index>> strengths;
        Mean active;
        for (Index first = 0; first < map_.frameCount(); first += length) {
            const Flow flow = near.flowDuring(passages_, {first, first + length});
            if (flow.examinedShare < driver.near.examinedShare / 2)
                continue;
            strengths.emplace_back(flow.strength(), first);
            active.add(flow.strength() > 0.3 ? 1 : 0);
        }
        std::ranges::sort(strengths);
        driver.timeShare = active.value();
        driver.typicalS =
            map_.timeline.timeS(strengths.empty() ? 0 : strengths[strengths.size() / 2].second);
    }

private:
    std::array<FlowRing, 2> ringsOf(const Site& site) const {
        const RingCentre centre{site.position, site.normal, geodesics_.distancesMm(site.vertices)};
        return {FlowRing(map_.mesh, centre, site.isOpening() ? 0 : 3, nearRingMm),
                FlowRing(map_.mesh, centre, nearRingMm, farRingMm)};
    }

    const SurfaceMap& map_;
    Geodesics geodesics_;
    std::vector<WavePassages> passages_;
    double examinedShare_ = 0;
    double fastestMs_ = 0;
};

/// From a little way off, a tight spiral's waves look like those of a focus.
bool hasLastingRotorAt(const SurfaceMap& map, const Vec3& position) {
    std::set<Index> frames;
    for (const Track& track : map.tracks)
        for (const Singularity& core : track.points)
            if (track.kind == TrackKind::Rotor && (core.position - position).norm() < 10)
                frames.insert(core.frame);
    return 2 * std::ssize(frames) > map.frameCount();
}

/// Puts a driver in the tissue amid the sites beside it that explain the waves almost as well.
void centreAmongPeers(FoundDriver& driver, const std::vector<FoundDriver>& all,
                      const Projector& projector) {
    const auto strengthOf = [](const FoundDriver& site) {
        return site.near.strength() + site.far.strength();
    };
    const auto weightOf = [&](const FoundDriver& peer) {
        return peer.kind == driver.kind && (peer.position - driver.position).norm() < nearRingMm
                   ? std::max(0.0, strengthOf(peer) - 0.8 * strengthOf(driver))
                   : 0;
    };
    Vec3 sum = Vec3::Zero();
    Mean spread;
    for (const FoundDriver& peer : all) {
        sum += weightOf(peer) * peer.position;
        spread.add((peer.position - driver.position).squaredNorm(), weightOf(peer));
    }
    if (spread.weight() > 0)
        driver.position = projector.project(Vec3(sum / spread.weight())).position;
    driver.radiusMm = std::hypot(4, std::sqrt(spread.value()));
}

} // namespace

std::string FoundDriver::inWords() const {
    const std::array names{"Rotor", "Focus", "Re-entry"};
    return fmt::format("{}, probability {:.2f}: every {:.0f} ms, in {:.0f}% of the time seen",
                       names[static_cast<std::size_t>(kind)], probability, cycleMs,
                       100 * timeShare);
}

std::string DriverFindings::inWords() const {
    const auto likely = std::ranges::count_if(drivers, [](const FoundDriver& driver) {
        return driver.probability >= likelyDriverProbability;
    });
    return fmt::format("{}; {:.0f}% of the wall was examined.",
                       likely == 0
                           ? "No driver found"
                           : fmt::format("{} likely driver{}", likely, likely == 1 ? "" : "s"),
                       std::floor(100 * examinedShare));
}

DriverFindings findDrivers(const SurfaceMap& map) {
    constexpr double leastProbability = 0.1;
    constexpr double apartMm = 18;
    constexpr std::size_t mostDrivers = 8;
    if (map.phase.size() == 0)
        throw Error("the map '{}' has no phase, so no waves can be followed in it", map.name);
    const DriverSearch search(map);
    const std::vector<Site> sites = sitesOf(map.mesh);
    std::vector<FoundDriver> judged(sites.size());
    parallelFor(std::ssize(sites), [&](Index site) { judged[site] = search.judge(sites[site]); });
    std::vector<std::size_t> ranking(sites.size());
    std::iota(ranking.begin(), ranking.end(), 0);
    std::ranges::stable_sort(ranking, std::greater{},
                             [&](std::size_t site) { return judged[site].probability; });

    const Projector projector(map.mesh);
    DriverFindings findings{.examinedShare = search.examinedShare()};
    for (const std::size_t site : ranking) {
        FoundDriver driver = judged[site];
        if (driver.probability < leastProbability || findings.drivers.size() == mostDrivers)
            break;
        if (sites[site].isOpening())
            driver.radiusMm =
                std::transform_reduce(
                    sites[site].vertices.begin(), sites[site].vertices.end(), 0.0, std::plus{},
                    [&](int vertex) {
                        return (map.mesh.vertices[vertex] - driver.position).norm();
                    }) /
                static_cast<double>(sites[site].vertices.size());
        else
            centreAmongPeers(driver, judged, projector);
        if (std::ranges::any_of(findings.drivers, [&](const FoundDriver& other) {
                return (other.position - driver.position).norm() <
                       std::max(apartMm, std::max(other.radiusMm, driver.radiusMm) + nearRingMm);
            }))
            continue;
        if (!sites[site].isOpening() && hasLastingRotorAt(map, driver.position))
            driver.kind = DriverKind::Rotor;
        search.followInTime(driver, sites[site]);
        findings.drivers.push_back(driver);
    }
    return findings;
}

} // namespace atrialab
