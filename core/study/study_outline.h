#pragma once

#include "study/study.h"

#include <functional>
#include <memory>

namespace atrialab {

/// A recording whose samples are fetched a stretch at a time, from any thread.
struct PagedRecording {
    Recording header; ///< Its channels have no samples.
    Index sampleCount = 0;
    std::vector<std::vector<Span>> recorded;  ///< For each channel, where it is not NaN.
    std::function<Frames(Span samples)> read; ///< [sample, channel].

    double durationS() const { return header.timeline.secondsIn(sampleCount); }
    bool isRecorded(std::size_t channel, Index sample) const;

    /// Whether anything was recorded that is not excluded.
    bool hasUsableSamples(std::size_t channel) const;
};

/// Serves a recording that is in memory already.
std::shared_ptr<const PagedRecording> paged(std::shared_ptr<const Recording> recording);

/// What is known of a map without reading it.
struct MapEntry {
    std::string name;
    Origin origin = Origin::Measured;
};

/// A study without its bulk, which is fetched when needed.
struct StudyOutline {
    std::vector<Mesh> meshes;
    std::vector<std::shared_ptr<const PagedRecording>> recordings;
    std::vector<MapEntry> maps; ///< Oldest first.
    std::vector<std::string> warnings;

    /// From any thread. The name must be one of `maps`.
    std::function<std::shared_ptr<const SurfaceMap>(const std::string& name)> readMap;

    /// `name` if there is such a map, or for an empty one the newest's. Otherwise an error.
    const std::string& mapNamed(const std::string& name) const;
};

/// Serves a study that is in memory already.
std::shared_ptr<const StudyOutline> outlineOf(std::shared_ptr<const Study> study);

} // namespace atrialab
