#pragma once

#include "geometry/projection.h"
#include "study/review.h"

namespace atrialab {

inline constexpr double defaultToleranceMm = 10;

/// Where the track is at that time: at a key, or between two on the wall.
Vec3 positionOnWall(const Annotation& track, double timeS, const Projector& wall);

/// The same track with a key in each of its frames, to the micrometre and microsecond.
Annotation frameByFrame(const Annotation& track, const Timeline& timeline, const Projector& wall);

/// The rows of the annotations table: all tracks but the rejected, frame by frame unless they came
/// from a table. An empty `author` stands for all.
std::vector<Annotation> tracksToExport(const Review& review, const std::string& author,
                                       const Timeline& timeline, const Mesh& wall);

/// Counts of singularities, each frame's apart. The shares are NaN if there is nothing to count.
struct Agreement {
    Index candidates = 0;
    Index references = 0;
    Index matches = 0;
    double summedDistanceMm = 0;

    double precision() const {
        return static_cast<double>(matches) / static_cast<double>(candidates);
    }
    double recall() const { return static_cast<double>(matches) / static_cast<double>(references); }
    double meanDistanceMm() const { return summedDistanceMm / static_cast<double>(matches); }

    std::string inWords() const;
};

/// In each of the frames, pairs off as many singularities of equal charge within the tolerance as
/// possible, nearer ones first.
Agreement measureAgreement(const std::vector<Annotation>& candidate,
                           const std::vector<Annotation>& reference, const Timeline& timeline,
                           Span frames, const Projector& wall, double toleranceMm);

} // namespace atrialab
