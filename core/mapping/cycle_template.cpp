#include "mapping/cycle_template.h"

namespace atrialab {
namespace {

/// The two bins around an angle, and the share that goes to the second.
std::tuple<int, int, float> binsAt(double radians, int binCount) {
    const double turns = radians / (2 * pi);
    const double place = (turns - std::floor(turns)) * binCount;
    const auto bin = static_cast<int>(place);
    return {bin % binCount, (bin + 1) % binCount, static_cast<float>(place - bin)};
}

} // namespace

CycleTemplate::CycleTemplate(const Scene& scene, const Visits& visits)
    : clock_(trackClock(scene.observations, visits)), turnedBack_(turnBack(clock_.radians)),
      cyclesPerFrame_(scene.observations.cyclesPerFrame), visitsAt_(scene.space.rows()),
      shapes_(Frames::Zero(scene.space.rows(), binCount)),
      lags_(Eigen::VectorXcf::Zero(scene.space.rows())),
      distancesMm_(Eigen::VectorXf::Constant(scene.space.rows(), 100)) {
    for (const Visit* visit : visits)
        if (visit->phasors.size() > 0)
            visitsAt_[visit->node].push_back(visit);
    std::vector<int> sites;
    for (int node = 0; node < lags_.size(); ++node) {
        if (visitsAt_[node].empty())
            continue;
        averageCycles(visitsAt_[node]);
        sites.push_back(node);
    }
    if (!sites.empty())
        spreadToUnvisited(scene, sites);
}

void CycleTemplate::averageCycles(const Visits& visits) {
    const int node = visits.front()->node;
    Eigen::Array<float, 1, binCount> sums = decltype(sums)::Zero();
    Eigen::Array<float, 1, binCount> weights = sums;
    for (const Visit* visit : visits) {
        for (Index sample = 0; sample < visit->values.size(); ++sample) {
            const auto [before, after, share] =
                binsAt(clock_.radians[visit->firstFrame + sample], binCount);
            sums[before] += (1 - share) * visit->values[sample];
            sums[after] += share * visit->values[sample];
            weights[before] += 1 - share;
            weights[after] += share;
        }
        lags_[node] +=
            lagOf(*visit, visit->frames(), turnedBack_) * static_cast<float>(visit->values.size());
    }
    lags_[node] /= weights.sum();
    // A cycle of a whole number of frames leaves bins empty; they take after their neighbours.
    for (int bin = 0; bin < binCount; ++bin) {
        float sum = 0;
        float weight = 1e-4F;
        for (int offset = -2; offset <= 2; ++offset) {
            constexpr std::array shares{1.0F, 0.05F, 0.005F};
            const int other = (bin + offset + binCount) % binCount;
            sum += shares[std::abs(offset)] * sums[other];
            weight += shares[std::abs(offset)] * weights[other];
        }
        shapes_(node, bin) = sum / weight;
    }
}

void CycleTemplate::spreadToUnvisited(const Scene& scene, const std::vector<int>& sites) {
    Frames atSites(2, sites.size());
    atSites << lags_(sites).real().transpose(), lags_(sites).imag().transpose();
    const Frames kriged = Kriging(scene.space, scene.phasorCovariance, sites).estimate(atSites);
    const std::vector<NearSites> near = findNearSites(scene.space, sites);
    for (Index node = 0; node < lags_.size(); ++node) {
        distancesMm_[node] = near[node].nearestMm;
        if (!visitsAt_[node].empty())
            continue;
        lags_[node] = {kriged(0, node), kriged(1, node)};
        for (int rank = 0; rank < NearSites::count; ++rank) {
            const int site = near[node].nodes[rank];
            const double lead = std::arg(lags_[node] * std::conj(lags_[site]));
            for (int bin = 0; bin < binCount; ++bin)
                shapes_(node, bin) +=
                    near[node].weights[rank] * shapeAt(site, 2 * pi * bin / binCount + lead);
        }
    }
}

float CycleTemplate::shapeAt(Index node, double radians) const {
    const auto [before, after, share] = binsAt(radians, binCount);
    return (1 - share) * shapes_(node, before) + share * shapes_(node, after);
}

float CycleTemplate::valueAt(Index frame, Index node, float shiftRadians) const {
    return shapeAt(node, clock_.radians[frame] + shiftRadians);
}

std::vector<CycleTemplate::Recent> CycleTemplate::recentAt(Span frames, Index node) const {
    constexpr double memoryCycles = 4;
    const Index cycle = std::lround(1 / cyclesPerFrame_);
    std::vector<Recent> recent(frames.size());
    for (const Visit* visit : visitsAt_[node]) {
        const Span visited = visit->frames();
        const Index nearest =
            std::clamp((frames.first + frames.end) / 2, visited.first, visited.end - 1);
        const auto lag =
            lagOf(*visit, overlap(visited, {nearest - cycle, nearest + cycle}), turnedBack_);
        const float shift = std::arg(lag * std::conj(lags_[node]));
        for (Index frame = frames.first; frame < frames.end; ++frame) {
            const auto away = std::max<Index>({0, visited.first - frame, frame - visited.end + 1});
            const auto recency = static_cast<float>(
                1 / (1 + static_cast<double>(away) * cyclesPerFrame_ / memoryCycles));
            if (Recent& best = recent[frame - frames.first]; recency > best.recency)
                best = {recency, lag * std::conj(turnedBack_[frame]), valueAt(frame, node, shift)};
        }
    }
    return recent;
}

} // namespace atrialab
