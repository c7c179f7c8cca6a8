#include "mapping/layers/activation_times.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "geometry/measures.h"
#include "geometry/topology.h"
#include "mapping/phase/preparation.h"
#include "signal/filters.h"

#include <utility>

namespace atrialab {
namespace {

/// A camera's noise would pass for rises. This averages only as much as the noise calls for, and
/// over no more than 9 ms, so frames that are 10 ms apart stay as they are. If that leaves too much
/// noise to time a rise, all is NaN.
Signal quietEnoughToTime(const Signal& waveform, const Timeline& timeline) {
    const Index longestReach = timeline.samplesIn(0.004);
    const Index inner = waveform.size() - 2;
    if (longestReach == 0 || inner < 1)
        return waveform;
    // Of white noise, the median size of the second difference is 1.65 standard deviations.
    const Signal roughness =
        (waveform.head(inner) - 2 * waveform.segment(1, inner) + waveform.tail(inner)).cwiseAbs();
    const double noise =
        median(roughness) / 1.65 / (quantile(waveform, 0.99) - quantile(waveform, 0.01));
    if (!(noise > 0.03))
        return waveform;
    if (noise > 0.05 * std::sqrt(2 * longestReach + 1))
        return Signal::Constant(waveform.size(), notMeasured);
    const Index reach = std::min(longestReach, std::lround(std::pow(noise / 0.03, 2) / 2));
    return transformStretches(waveform,
                              [&](const Signal& stretch) { return movingMean(stretch, reach); });
}

/// Noise around half height must not count: a rise has to go from well below it to well above.
std::vector<double> risesIn(const Signal& waveform, Span span, const Timeline& timeline, double low,
                            double high) {
    const double half = (low + high) / 2;
    const double margin = 0.15 * (high - low);
    std::vector<double> timesS;
    bool rested = waveform[span.first] < half;
    double crossingS = 0;
    for (Index frame = span.first + 1; frame < span.end; ++frame) {
        const double before = waveform[frame - 1];
        const double now = waveform[frame];
        if (before < half && now >= half)
            crossingS =
                timeline.timeS(frame - 1) + (half - before) / (now - before) / timeline.rateHz;
        if (now > half + margin && std::exchange(rested, false))
            timesS.push_back(crossingS);
        rested = rested || now < half - margin;
    }
    return timesS;
}

/// Nodes in small connected groups, so that a very fine mesh costs no more than a usual one.
struct NodeGroups {
    NodeGroups(const Mesh& mesh, double widthMm) : groupOf(mesh.vertices.size(), -1) {
        const Adjacency edges = vertexNeighbours(mesh);
        for (int first = 0; first < mesh.vertexCount(); ++first) {
            if (groupOf[first] >= 0)
                continue;
            for (std::vector<int> open{first}; !open.empty();) {
                const int node = open.back();
                open.pop_back();
                if (groupOf[node] >= 0 ||
                    (mesh.vertices[node] - mesh.vertices[first]).norm() > widthMm)
                    continue;
                groupOf[node] = static_cast<int>(leaders.size());
                open.insert(open.end(), edges[node].begin(), edges[node].end());
            }
            leaders.push_back(first);
        }
        neighbours.resize(leaders.size());
        for (int node = 0; node < mesh.vertexCount(); ++node)
            for (const int next : edges[node])
                if (std::ranges::count(neighbours[groupOf[node]], groupOf[next]) == 0)
                    neighbours[groupOf[node]].push_back(groupOf[next]);
    }

    std::vector<int> groupOf;
    std::vector<int> leaders;
    Adjacency neighbours; ///< Of groups.
};

using FlatPatch = std::vector<std::pair<int, Eigen::Vector2d>>;

/// Where the node's neighbours lie in its tangent plane, at their true distances.
FlatPatch patchAround(int node, const Mesh& mesh, const NodeGroups& groups, const Vec3& normal,
                      double radiusMm) {
    const Vec3 east = normal.unitOrthogonal();
    const Vec3 north = normal.cross(east);
    const int own = groups.groupOf[node];
    FlatPatch patch{{node, {0, 0}}};
    std::vector<bool> taken(groups.leaders.size());
    taken[own] = true;
    for (std::vector<int> open{own}; !open.empty();) {
        const int from = open.back();
        open.pop_back();
        for (const int next : groups.neighbours[from]) {
            const Vec3 offset = mesh.vertices[groups.leaders[next]] - mesh.vertices[node];
            if (taken[next] || (from != own && offset.norm() > radiusMm))
                continue;
            taken[next] = true;
            patch.emplace_back(
                groups.leaders[next],
                offset.norm() * Eigen::Vector2d(offset.dot(east), offset.dot(north)).normalized());
            open.push_back(next);
        }
    }
    return patch;
}

/// Of the wave that passes the patch's centre at that time.
std::optional<double> speedOfWave(const FlatPatch& patch, const ActivationTimes& activations,
                                  double timeS) {
    constexpr double fastestMetresPerS =
        3; // Above any atrial tissue: a breakthrough, or an estimate's blur.
    Eigen::Matrix3Xd points(3, patch.size()); // mm, mm, ms.
    Index count = 0;
    for (const auto& [node, place] : patch)
        if (const auto passesS =
                nearestTime(activations.timesS[node], timeS, 0.4 * activations.cycleS))
            points.col(count++) << place, 1000 * (*passesS - timeS);
    if (count < 4 || 3 * count < 2 * points.cols())
        return std::nullopt;
    const Eigen::Matrix3Xd centred =
        points.leftCols(count).colwise() - points.leftCols(count).rowwise().mean();
    const Eigen::Matrix3d moments = centred * centred.transpose();
    const Eigen::Vector2d slowness =
        moments.topLeftCorner<2, 2>().inverse() * moments.col(2).head<2>();
    // Coarse frames put an upstroke anywhere between two of them.
    const double crossingS = (centred.row(2).maxCoeff() - centred.row(2).minCoeff()) / 1000;
    if (activations.frameS > 0.011 && crossingS < 1.9 * activations.frameS)
        return std::nullopt;
    const double explained = slowness.dot(moments.col(2).head<2>()) / moments(2, 2);
    const double speed = 1 / slowness.norm();
    return explained >= 0.75 && speed <= fastestMetresPerS ? std::optional(speed) : std::nullopt;
}

} // namespace

ActivationTimes::ActivationTimes(const Frames& waveforms, const Timeline& timeline)
    : timesS(waveforms.cols()), cycleLengthsMs(waveforms.cols()), frameS(1 / timeline.rateHz) {
    parallelFor(waveforms.cols(), [&](Index node) {
        const Signal waveform = quietEnoughToTime(waveforms.col(node), timeline);
        const double low = quantile(waveform, 0.01);
        const double high = quantile(waveform, 0.99);
        std::vector<double> intervalsMs;
        for (const Span span : measuredSpans(waveform)) {
            const std::vector<double> rises = risesIn(waveform, span, timeline, low, high);
            for (std::size_t rise = 1; rise < rises.size(); ++rise)
                intervalsMs.push_back(1000 * (rises[rise] - rises[rise - 1]));
            timesS[node].insert(timesS[node].end(), rises.begin(), rises.end());
        }
        cycleLengthsMs[node] = static_cast<float>(median(intervalsMs));
    });
    cycleS = median(cycleLengthsMs) / 1000;
    if (std::isnan(cycleS))
        cycleS = timeline.secondsIn(waveforms.rows());
}

ActivationTimes::ActivationTimes(const NodeValues& timesMs)
    : timesS(timesMs.size()), cycleLengthsMs(NodeValues::Constant(timesMs.size(), notMeasured)),
      cycleS(10) {
    for (Index node = 0; node < timesMs.size(); ++node)
        if (std::isfinite(timesMs[node]))
            timesS[node] = {timesMs[node] / 1000.0};
}

std::optional<double> nearestTime(const std::vector<double>& timesS, double timeS, double reachS) {
    const auto first = std::ranges::lower_bound(timesS, timeS - reachS);
    const auto end = std::ranges::upper_bound(timesS, timeS + reachS);
    if (first == end)
        return std::nullopt;
    return *std::ranges::min_element(first, end, {},
                                     [&](double each) { return std::abs(each - timeS); });
}

std::vector<ActivationBeat> findBeats(const ActivationTimes& activations) {
    std::vector<double> all;
    for (const std::vector<double>& timesS : activations.timesS)
        all.insert(all.end(), timesS.begin(), timesS.end());
    std::ranges::sort(all);
    const double cycleS = activations.cycleS;
    std::vector<ActivationBeat> beats;
    for (auto first = all.begin(); first != all.end();) {
        auto last = std::adjacent_find(
            first, all.end(), [&](double one, double next) { return next - one > 0.2 * cycleS; });
        last -= last == all.end() ? 1 : 0;
        const double lengthS = *last - *first;
        for (int cycle = 0; cycle * cycleS <= lengthS; ++cycle)
            beats.push_back(
                {*first + cycle * cycleS, std::min(lengthS, cycleS), lengthS >= cycleS});
        first = last + 1;
    }
    return beats;
}

NodeValues activationTimesMs(const ActivationTimes& activations, const ActivationBeat& beat) {
    return NodeValues::NullaryExpr(std::ssize(activations.timesS), [&](Index node) {
        const std::vector<double>& timesS = activations.timesS[node];
        const auto first = std::ranges::lower_bound(timesS, beat.startS);
        return first != timesS.end() && *first - beat.startS <= beat.lengthS
                   ? static_cast<float>(1000 * (*first - beat.startS))
                   : notMeasured;
    });
}

NodeValues conductionVelocities(const ActivationTimes& activations, const Mesh& mesh) {
    constexpr std::size_t mostWaves = 200;
    const double radiusMm = std::max(8 * lengthScaleOf(mesh), 800 * activations.frameS);
    const NodeGroups groups(mesh, std::min(0.8, std::sqrt(surfaceAreaMm2(mesh)) / 20));
    const std::vector<Vec3> normals = vertexNormals(mesh);
    NodeValues velocities(mesh.vertexCount());
    parallelFor(mesh.vertexCount(), [&](Index node) {
        const auto patch =
            patchAround(static_cast<int>(node), mesh, groups, normals[node], radiusMm);
        const std::vector<double>& timesS = activations.timesS[node];
        std::vector<double> speeds;
        std::size_t waves = 0;
        for (std::size_t wave = 0; wave < timesS.size(); wave += timesS.size() / mostWaves + 1) {
            ++waves;
            if (const auto speed = speedOfWave(patch, activations, timesS[wave]))
                speeds.push_back(*speed);
        }
        velocities[node] =
            2 * speeds.size() >= waves ? static_cast<float>(median(speeds)) : notMeasured;
    });
    return velocities;
}

} // namespace atrialab
