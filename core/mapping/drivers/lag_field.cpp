#include "mapping/drivers/lag_field.h"

#include "base/statistics.h"
#include "geometry/measures.h"
#include "geometry/vertex_locator.h"
#include "mapping/activation/activation_phase.h"

namespace atrialab {
namespace {

/// Nearer, the delay drowns in its error; further, the waves between may be others.
constexpr double shortestLagMm = 3.5;
constexpr double longestLagMm = 24;

/// Returns each stay's spot.
std::vector<int> gatherSpots(const Stays& stays, const Mesh& mesh, std::vector<Spot>& spots) {
    constexpr double cellMm = 2;
    std::map<std::array<long, 3>, int> cells;
    std::vector<std::vector<const Stay*>> members;
    std::vector<int> spotOf;
    spotOf.reserve(stays.size());
    for (const Stay& stay : stays) {
        const Vec3 cell = stay.position / cellMm;
        const auto [entry, isNew] =
            cells.try_emplace({std::lround(cell.x()), std::lround(cell.y()), std::lround(cell.z())},
                              static_cast<int>(members.size()));
        if (isNew)
            members.emplace_back();
        members[entry->second].push_back(&stay);
        spotOf.push_back(entry->second);
    }
    const VertexLocator locator(mesh);
    const std::vector<Vec3> normals = vertexNormals(mesh);
    for (const std::vector<const Stay*>& own : members) {
        Spot& spot = spots.emplace_back();
        std::vector<double> cyclesS;
        Mean variation;
        for (const Stay* stay : own) {
            spot.position += stay->position / static_cast<double>(own.size());
            cyclesS.push_back(stay->cycleS);
            if (std::isfinite(stay->variation))
                variation.add(stay->variation);
        }
        spot.vertex = locator.nearest(spot.position);
        spot.normal = normals[spot.vertex];
        spot.cycleS = median(cyclesS);
        spot.variation = variation.weight() > 0 ? variation.value() : notMeasured;
    }
    return spotOf;
}

/// Over the waves that passed `from` while `to` was recorded. One that does not arrive adds
/// nothing.
SpotLag lagBetween(const Stay& from, const Stay& to) {
    const double cycleS = std::min(from.cycleS, to.cycleS);
    const double turnS = std::min(cycleS, longestTurnS);
    SpotLag lag{.turnsPerCycle = static_cast<float>(cycleS / turnS), .window = from.window};
    for (const double timeS : from.timesS) {
        if (timeS < to.timesS.front() - turnS / 2 || timeS > to.timesS.back() + turnS / 2)
            continue;
        lag.firstS = lag.waves == 0 ? timeS : lag.firstS;
        lag.waves += 1;
        if (const double turns = to.lagS(timeS) / turnS; std::abs(turns) < 0.6)
            lag.phasor += std::polar(1.0F, static_cast<float>(2 * pi * turns));
    }
    lag.phasor /= std::max(1.0F, lag.waves);
    return lag;
}

std::vector<SpotLag> overAllWindows(const std::vector<SpotLag>& byWindow) {
    std::map<std::pair<int, int>, std::size_t> places;
    std::vector<SpotLag> lasting;
    for (const SpotLag& lag : byWindow) {
        const auto [place, isNew] = places.try_emplace({lag.from, lag.to}, lasting.size());
        if (isNew) {
            lasting.push_back(lag);
            continue;
        }
        SpotLag& sum = lasting[place->second];
        sum.waves += lag.waves;
        sum.phasor += lag.waves / sum.waves * (lag.phasor - sum.phasor);
        sum.turnsPerCycle += lag.waves / sum.waves * (lag.turnsPerCycle - sum.turnsPerCycle);
    }
    return lasting;
}

/// Each spot shares its weight among its lags, by their lengths.
void weighLags(LagField& field) {
    constexpr double crowdMm = 5;
    std::vector<Spot>& spots = field.spots;
    std::vector<double> sumsMm(spots.size());
    for (const SpotLag& lag : field.lasting)
        for (const int end : {lag.from, lag.to})
            sumsMm[end] += lag.lengthMm;
    for (std::size_t spot = 0; spot < spots.size(); ++spot) {
        double crowd = 0;
        for (std::size_t other = 0; other < spots.size(); ++other)
            if (const double square = (spots[spot].position - spots[other].position).squaredNorm() /
                                      (crowdMm * crowdMm);
                square < 16 && sumsMm[other] > 0)
                crowd += std::exp(-square / 2);
        spots[spot].weight = sumsMm[spot] > 0 ? 1 / crowd : 0;
    }
    for (std::vector<SpotLag>* lags : {&field.lasting, &field.byWindow})
        for (SpotLag& lag : *lags)
            lag.weight =
                lag.waves / (lag.waves + 1) *
                static_cast<float>(lag.lengthMm * (spots[lag.from].weight / sumsMm[lag.from] +
                                                   spots[lag.to].weight / sumsMm[lag.to]));
}

} // namespace

LagField::LagField(const Stays& stays, const Mesh& mesh) {
    const std::vector<int> spotOf = gatherSpots(stays, mesh, spots);
    for (const std::span<const Stay> window : windowsOf(stays)) {
        for (const Stay& from : window) {
            const int first = spotOf[&from - stays.data()];
            spots[first].waves.add(localWavesAt(from, spots[first].normal, window));
            for (const Stay& to : window) {
                const int second = spotOf[&to - stays.data()];
                const double apartMm = (spots[first].position - spots[second].position).norm();
                if (first >= second || apartMm < shortestLagMm || apartMm > longestLagMm)
                    continue;
                SpotLag lag = lagBetween(from, to);
                lag.from = first;
                lag.to = second;
                lag.lengthMm = static_cast<float>(apartMm);
                if (lag.waves > 0)
                    byWindow.push_back(lag);
            }
        }
    }
    lasting = overAllWindows(byWindow);
    weighLags(*this);
    std::vector<double> cyclesS;
    for (const Spot& spot : spots)
        if (spot.weight > 0)
            cyclesS.push_back(spot.cycleS);
    fastestCycleS = quantile(cyclesS, 0.05);
}

} // namespace atrialab
