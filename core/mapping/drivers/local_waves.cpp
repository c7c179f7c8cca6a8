#include "mapping/drivers/local_waves.h"

#include "mapping/activation/activation_phase.h"

namespace atrialab {
namespace {

std::vector<const Stay*> nearestStays(const Stay& stay, std::span<const Stay> window) {
    constexpr std::size_t mostNeighbours = 7;
    const auto distanceMm = [&](const Stay* other) {
        return (other->position - stay.position).norm();
    };
    std::vector<const Stay*> near;
    for (const Stay& other : window)
        if (distanceMm(&other) > 1.5 && distanceMm(&other) < 24 &&
            other.timesS.front() < stay.timesS.back() + longestTurnS / 2 &&
            stay.timesS.front() < other.timesS.back() + longestTurnS / 2)
            near.push_back(&other);
    std::ranges::stable_sort(near, {}, distanceMm);
    near.resize(std::min(near.size(), mostNeighbours));
    return near;
}

/// Whether the widest gap between these bearings is under half a turn.
bool bearingsSurround(std::vector<double> bearings) {
    std::ranges::sort(bearings);
    bearings.push_back(bearings.front() + 2 * pi);
    return std::ranges::adjacent_find(bearings, [](double one, double next) {
               return next - one >= pi;
           }) == bearings.end();
}

} // namespace

void LocalWaves::add(const LocalWaves& other, double weight) {
    count += weight * other.count;
    headings += weight * other.headings;
    begun += weight * other.begun;
}

LocalWaves localWavesAt(const Stay& stay, const Vec3& normal, std::span<const Stay> window) {
    constexpr double leastSpreadMm4 = 6; // Electrodes in a line give no direction.
    const std::vector<const Stay*> near = nearestStays(stay, window);
    const Vec3 east = normal.unitOrthogonal();
    const Vec3 north = normal.cross(east);
    const double longestS = 0.42 * std::min(stay.cycleS, longestTurnS);
    LocalWaves waves;
    std::vector<double> bearings;
    for (const double timeS : stay.timesS) {
        Eigen::Matrix3d products =
            Vec3::UnitZ().asDiagonal(); // The stay itself, at no offset and no lag.
        Vec3 moments = Vec3::Zero();
        bool earliest = true;
        bearings.clear();
        for (const Stay* other : near) {
            const double lagS = other->lagS(timeS);
            if (std::abs(lagS) > longestS)
                continue;
            const Vec3 offset = other->position - stay.position;
            const Vec3 row(offset.dot(east), offset.dot(north), 1);
            products += row * row.transpose();
            moments += lagS * row;
            earliest = earliest && lagS > 0;
            bearings.push_back(std::atan2(row.y(), row.x()));
        }
        if (bearings.size() < 3 ||
            products.determinant() < leastSpreadMm4 * std::pow(products(2, 2), 3))
            continue;
        waves.count += 1;
        const Vec3 plane = products.inverse() * moments;
        if (earliest && bearingsSurround(bearings))
            waves.begun += 1;
        else
            waves.headings += (plane.x() * east + plane.y() * north).normalized();
    }
    return waves;
}

} // namespace atrialab
