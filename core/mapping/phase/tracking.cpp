#include "mapping/phase/tracking.h"

#include "base/statistics.h"
#include "geometry/measures.h"
#include "geometry/topology.h"
#include "geometry/vertex_locator.h"
#include "mapping/phase/preparation.h"
#include "signal/filters.h"

#include <algorithm>

namespace atrialab {
namespace {

void extend(Track& track, const Singularity& next) {
    const Singularity last = track.points.back();
    for (Index frame = last.frame + 1; frame < next.frame; ++frame) {
        const double share =
            static_cast<double>(frame - last.frame) / static_cast<double>(next.frame - last.frame);
        track.points.push_back({frame, last.position + share * (next.position - last.position),
                                last.charge, std::min(last.confidence, next.confidence)});
    }
    track.points.push_back(next);
}

/// Extends the open tracks, nearest pairs first; what is left over starts new ones.
void assign(std::vector<Track>& open, const std::vector<Singularity>& found, double reachMm) {
    std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
    for (std::size_t track = 0; track < open.size(); ++track) {
        for (std::size_t point = 0; point < found.size(); ++point) {
            const double distanceMm =
                (open[track].points.back().position - found[point].position).norm();
            if (open[track].charge() == found[point].charge && distanceMm <= reachMm)
                pairs.emplace_back(distanceMm, track, point);
        }
    }
    std::ranges::sort(pairs);
    std::vector<bool> taken(found.size());
    for (const auto& [distanceMm, track, point] : pairs) {
        if (taken[point] || open[track].points.back().frame == found[point].frame)
            continue;
        extend(open[track], found[point]);
        taken[point] = true;
    }
    for (std::size_t point = 0; point < found.size(); ++point)
        if (!taken[point])
            open.push_back({.points = {found[point]}});
}

/// A track is one claim, so its points share their confidence with those nearby in time.
Track withSteadyConfidence(Track track, Index reach) {
    const Signal own = Signal::NullaryExpr(std::ssize(track.points), [&](Index point) {
        return static_cast<float>(track.points[point].confidence);
    });
    const Signal steady = movingMean(own, reach);
    for (Index point = 0; point < steady.size(); ++point)
        track.points[point].confidence = steady[point];
    return track;
}

/// From the phase beside the track, as a driver turns faster than the rest of the wall.
Index rotationFramesOf(const Track& track, const SurfaceMap& map, const VertexLocator& locator,
                       const Adjacency& neighbours) {
    Mean advance;
    advance.add(2 * pi * map.cycleHz / map.timeline.rateHz, 6);
    for (const Singularity& point : track.points) {
        for (const int node : neighbours[locator.nearest(point.position)]) {
            const Index frame = std::max<Index>(1, point.frame);
            if (const double step = map.phase(frame, node) - map.phase(frame - 1, node);
                !std::isnan(step))
                advance.add(std::remainder(step, 2 * pi));
        }
    }
    const Index usual = map.timeline.samplesIn(1 / map.cycleHz);
    return advance.value() > 0 ? std::min(usual, std::lround(2 * pi / advance.value())) : usual;
}

/// Cuts a track where it enters or leaves the supported part of the map.
void classify(const Track& whole, Index rotationFrames, TrackKind lasting, double leastConfidence,
              std::vector<Track>& tracks) {
    const auto supported = [&](const Singularity& point) {
        return point.confidence >= leastConfidence;
    };
    for (auto first = whole.points.begin(); first != whole.points.end();) {
        const auto end = std::find_if(first, whole.points.end(), [&](const Singularity& point) {
            return supported(point) != supported(*first);
        });
        const TrackKind kind = end - first >= rotationFrames ? lasting : TrackKind::Brief;
        tracks.push_back({supported(*first) ? kind : TrackKind::Unsupported, {first, end}});
        first = end;
    }
}

} // namespace

std::vector<Track> linkTracks(const SurfaceMap& map,
                              const std::vector<std::vector<Singularity>>& byFrame,
                              TrackKind lasting, double leastConfidence) {
    const VertexLocator locator(map.mesh);
    const double reachMm = std::max(12 * lengthScaleOf(map.mesh), 2 * meanEdgeMm(map.mesh));
    const Adjacency neighbours = vertexNeighbours(map.mesh);
    const Index longestGap = map.timeline.samplesIn(std::min(0.04, 0.6 / map.cycleHz));
    std::vector<Track> tracks;
    std::vector<Track> open;
    for (Index frame = 0; frame <= std::ssize(byFrame); ++frame) {
        const bool finished = frame == std::ssize(byFrame);
        const auto ended = std::stable_partition(open.begin(), open.end(), [&](const Track& track) {
            return !finished && frame - track.points.back().frame <= longestGap + 1;
        });
        for (auto track = ended; track != open.end(); ++track) {
            const Index rotation = map.hasOwnPhase
                                       ? rotationFramesOf(*track, map, locator, neighbours)
                                       : map.timeline.samplesIn(1 / map.cycleHz);
            classify(withSteadyConfidence(*track, 2 * rotation), rotation, lasting, leastConfidence,
                     tracks);
        }
        open.erase(ended, open.end());
        if (!finished)
            assign(open, byFrame[frame], reachMm);
    }
    std::ranges::stable_sort(tracks, {},
                             [](const Track& track) { return track.points.front().frame; });
    return tracks;
}

} // namespace atrialab
