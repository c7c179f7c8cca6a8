#pragma once

#include "study/stretch.h"

#include <set>

namespace atrialab {

/// What a user may choose about how layers are derived.
struct LayerOptions {
    /// Activation time counts from this channel or place; by default from each wave's beginning.
    std::string referenceChannel;
    std::optional<Vec3> referencePlace;
    std::optional<std::pair<double, double>> windowMs; ///< Of interest, around the reference.
    std::string before; ///< The map or recording that a change is measured from.

    bool operator==(const LayerOptions&) const = default;
};

/// A map of a study, with what it was made from and lies on.
struct MapSources {
    /// Without a map of that name, only a recording, by default the first, and its chamber. A map
    /// that was made from a recording comes with that one.
    MapSources(std::shared_ptr<const StudyOutline> outline, const std::string& mapName,
               const std::string& recordingName = {});

    std::shared_ptr<const StudyOutline> study;
    std::shared_ptr<const SurfaceMap> map;

    /// What the map was made from; may have no channels.
    std::shared_ptr<const PagedRecording> recording;

    /// The chamber at full resolution; empty if the study holds only signals.
    std::shared_ptr<const Mesh> wall;
    LayerOptions options;

    /// Empty if the study has no recordings.
    std::string recordingName() const;

    /// The same, with no more of the map and the recording than that.
    MapSources during(const TimeRange& range) const;

    /// The same, with the map's phase and tracks whether or not the study holds them.
    MapSources analysed() const;

    /// Whether this is an estimate of something that the study also holds as simulated.
    bool hasTruth() const;
    std::shared_ptr<const SurfaceMap> readTruth() const;
};

/// The name of the map that a user means: the named one, or else the newest of the named recording,
/// or else the newest. Empty if that recording has none. Refuses a map of another recording.
std::string chooseMap(const StudyOutline& study, const std::string& mapName,
                      const std::string& recordingName);

using ChannelNames = std::set<std::string>;

/// The channels that a user kept out of the map.
ChannelNames channelsLeftOutOf(const MapSources& sources);

/// The study's warnings, and its recordings' exclusions in words.
std::vector<std::string> warningsOf(const StudyOutline& study);

} // namespace atrialab
