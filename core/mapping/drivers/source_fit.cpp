#include "mapping/drivers/source_fit.h"

#include "geometry/measures.h"

#include <numeric>
#include <set>

namespace atrialab {
namespace {

/// Phasors in two arrays, which Eigen vectorises.
struct PhasorArrays {
    Eigen::ArrayXf real;
    Eigen::ArrayXf imaginary;

    static PhasorArrays at(const Eigen::ArrayXf& angles) { return {angles.cos(), angles.sin()}; }

    PhasorArrays turnedBack(const PhasorArrays& by) const {
        return {real * by.real + imaginary * by.imaginary,
                imaginary * by.real - real * by.imaginary};
    }

    /// The real part of the sum of `turnedBack`.
    double along(const PhasorArrays& other) const {
        return (real * other.real + imaginary * other.imaginary).sum();
    }
};

/// The best source with no turn, and the best with one of either sense.
void fitSources(PlaceFit& fit, const PhasorArrays& lags, const Eigen::ArrayXf& outwardMm,
                const Eigen::ArrayXf& turns) {
    constexpr float stepPerMm = 0.0125F;
    constexpr int steps = 22; // To a wavelength of 23 mm.
    const PhasorArrays step = PhasorArrays::at(stepPerMm * outwardMm);
    const PhasorArrays counterClockwise = PhasorArrays::at(turns);
    const PhasorArrays clockwise{counterClockwise.real, -counterClockwise.imaginary};
    PhasorArrays rest = lags;
    for (int count = 0; count <= steps; ++count, rest = rest.turnedBack(step)) {
        const auto consider = [&](SourceFit& best, int charge, double sum) {
            if (sum / fit.weight > best.agreement)
                best = {charge, stepPerMm * static_cast<float>(count), sum / fit.weight};
        };
        if (count > 0)
            consider(fit.focal, 0, rest.real.sum());
        consider(fit.turning, 1, rest.along(counterClockwise));
        consider(fit.turning, -1, rest.along(clockwise));
    }
}

double bestPlaneWave(const PhasorArrays& lags, const PhasorArrays& acrossMm) {
    constexpr int headings = 6; // And their opposites.
    constexpr float stepPerMm = 0.025F;
    constexpr int steps = 7;
    double best = lags.real.sum();
    for (int heading = 0; heading < headings; ++heading) {
        const auto angle = static_cast<float>(pi * heading / headings);
        const PhasorArrays step = PhasorArrays::at(
            stepPerMm * (std::cos(angle) * acrossMm.real + std::sin(angle) * acrossMm.imaginary));
        PhasorArrays wave = step;
        for (int count = 1; count <= steps;
             ++count, wave = wave.turnedBack({step.real, -step.imaginary}))
            best = std::max<double>(best, (lags.real * wave.real).sum() +
                                              std::abs((lags.imaginary * wave.imaginary).sum()));
    }
    return best;
}

} // namespace

std::vector<DriverPlace> driverPlacesOf(const Mesh& mesh) {
    constexpr double spacingMm = 2.5;
    std::vector<DriverPlace> places;
    const std::vector<Vec3> normals = vertexNormals(mesh);
    std::set<std::array<long, 3>> taken;
    for (int vertex = 0; vertex < mesh.vertexCount(); ++vertex)
        if (const Vec3 cell = mesh.vertices[vertex] / spacingMm;
            taken.insert({std::lround(cell.x()), std::lround(cell.y()), std::lround(cell.z())})
                .second)
            places.push_back({{vertex}, mesh.vertices[vertex], normals[vertex]});
    // The edge of a sheet is no opening: it runs the other way round the wall's normal.
    const Vec3 facing = std::accumulate(normals.begin(), normals.end(), Vec3(Vec3::Zero())) /
                        static_cast<double>(normals.size());
    for (const std::vector<Edge>& rim : openingsOf(mesh)) {
        DriverPlace place{{}, centreOf(mesh, rim), Vec3::Zero()};
        for (const auto& [from, to] : rim) {
            place.vertices.push_back(from);
            place.normal +=
                (mesh.vertices[from] - place.position).cross(mesh.vertices[to] - place.position);
        }
        place.normal.normalize();
        if (place.normal.dot(facing) > -0.8)
            places.push_back(std::move(place));
    }
    return places;
}

Surroundings::Surroundings(const LagField& field, const DriverPlace& place, const Mesh& mesh,
                           const Geodesics& geodesics)
    : field_(field), place_(place), distancesMm_(field.spots.size()),
      offsetsMm_(field.spots.size()) {
    const Eigen::VectorXd toVerticesMm = geodesics.distancesMm(place.vertices);
    const Vec3 east = place.normal.unitOrthogonal();
    const Vec3 north = place.normal.cross(east);
    for (Index index = 0; index < distancesMm_.size(); ++index) {
        const Spot& spot = field.spots[index];
        const Vec3 offset = spot.position - place.position;
        const double pastVertexMm =
            place.isOpening()
                ? 0
                : offset.norm() - (mesh.vertices[spot.vertex] - place.position).norm();
        distancesMm_[index] =
            static_cast<float>(std::clamp(toVerticesMm[spot.vertex] + pastVertexMm, 0.0, 1e3));
        offsetsMm_[index] = {static_cast<float>(offset.dot(east)),
                             static_cast<float>(offset.dot(north))};
    }
    bearings_ = offsetsMm_.arg();
    reach_ = within(wideReachMm);
}

Eigen::ArrayXf Surroundings::within(float reachMm) const {
    constexpr float coreMm = 6; // A core's own signals are weak, and its bearings unsure.
    Eigen::ArrayXf weights = (-(distancesMm_ / reachMm).square().min(9) / 2).exp();
    if (!place_.isOpening())
        weights *= (distancesMm_ / coreMm).min(1);
    return (distancesMm_ < 2 * reachMm).select(weights.sqrt(), 0);
}

std::complex<double> Surroundings::flowAt(Index spot) const {
    const Spot& own = field_.spots[spot];
    const Vec3 around = place_.normal.cross(own.position - place_.position).normalized();
    return {own.waves.headings.dot(around.cross(own.normal)), own.waves.headings.dot(around)};
}

float Surroundings::turnOf(const SpotLag& lag) const {
    constexpr auto half = static_cast<float>(pi);
    const float turn = bearings_[lag.to] - bearings_[lag.from];
    return lag.turnsPerCycle *
           (std::abs(turn) > half ? turn - std::copysign(2 * half, turn) : turn);
}

float Surroundings::expectedAngle(const SpotLag& lag, const SourceFit& source) const {
    return static_cast<float>(source.charge) * turnOf(lag) +
           source.radiansPerMm * (distancesMm_[lag.to] - distancesMm_[lag.from]);
}

void Surroundings::addRhythm(PlaceFit& fit) const {
    constexpr double nearMm = 10;
    std::vector<std::pair<double, double>> cycles;
    std::complex<double> side;
    double around = 0;
    double near = 0;
    for (Index index = 0; index < reach_.size(); ++index) {
        const Spot& spot = field_.spots[index];
        if (reach_[index] == 0 || spot.weight == 0)
            continue;
        const double weight =
            spot.weight * std::exp(-std::pow(distancesMm_[index] / nearMm, 2) / 2);
        cycles.emplace_back(spot.cycleS, weight);
        near += weight;
        const double share = spot.weight * reach_[index] * reach_[index];
        side += std::polar<double>(share, bearings_[index]);
        around += share;
    }
    std::ranges::sort(cycles);
    double below = 0;
    for (auto cycle = cycles.begin(); cycle != cycles.end() && below < near / 2; ++cycle) {
        fit.cycleS = cycle->first;
        below += cycle->second;
    }
    fit.slowness = std::max(0.0, std::log(fit.cycleS / field_.fastestCycleS));

    fit.lopsidedness = std::abs(side) / around;
}

void Surroundings::addFlows(PlaceFit& fit) const {
    constexpr double widthMm = 5;
    constexpr double doubt = 0.5; // Draws the flow of a ring that was little seen towards zero.
    const auto onRing = [&](double radiusMm) {
        std::complex<double> sum;
        double waves = doubt;
        for (Index index = 0; index < reach_.size(); ++index) {
            if (reach_[index] == 0)
                continue;
            const Spot& spot = field_.spots[index];
            const double weight =
                spot.weight / (spot.waves.count + 1) *
                std::exp(-std::pow((distancesMm_[index] - radiusMm) / widthMm, 2) / 2);
            sum += weight * flowAt(index);
            waves += weight * spot.waves.count;
        }
        return sum / waves;
    };
    fit.nearCircling = onRing(8).imag();
    fit.farLeaving = onRing(19).real();
}

PlaceFit Surroundings::fit(float reachMm) const {
    const Eigen::ArrayXf reach = within(reachMm);
    constexpr Index fewestLags = 6;
    std::vector<const SpotLag*> near;
    for (const SpotLag& lag : field_.lasting)
        if (reach[lag.from] * reach[lag.to] > 0)
            near.push_back(&lag);
    PlaceFit fit;
    const Index count = std::ssize(near);
    if (count < fewestLags)
        return fit;
    PhasorArrays lags{Eigen::ArrayXf(count), Eigen::ArrayXf(count)};
    PhasorArrays acrossMm = lags;
    Eigen::ArrayXf outwardMm(count);
    Eigen::ArrayXf turns(count);
    for (Index rank = 0; rank < count; ++rank) {
        const SpotLag& lag = *near[rank];
        const float weight = lag.weight * reach[lag.from] * reach[lag.to];
        fit.weight += weight;
        lags.real[rank] = weight * lag.phasor.real();
        lags.imaginary[rank] = weight * lag.phasor.imag();
        acrossMm.real[rank] = (offsetsMm_[lag.to] - offsetsMm_[lag.from]).real();
        acrossMm.imaginary[rank] = (offsetsMm_[lag.to] - offsetsMm_[lag.from]).imag();
        outwardMm[rank] = distancesMm_[lag.to] - distancesMm_[lag.from];
        turns[rank] = turnOf(lag);
    }
    fitSources(fit, lags, outwardMm, turns);
    fit.passing = bestPlaneWave(lags, acrossMm) / fit.weight;
    fit.still = lags.real.sum() / fit.weight;
    fit.coherence = (lags.real.square() + lags.imaginary.square()).sqrt().sum() / fit.weight;
    addRhythm(fit);
    addFlows(fit);
    return fit;
}

} // namespace atrialab
