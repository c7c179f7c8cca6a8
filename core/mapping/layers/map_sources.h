#pragma once

#include "study/study_outline.h"

namespace atrialab {

/// A map of a study, with what it was made from and lies on.
struct MapSources {
    /// Without a map of that name, only a recording, by default the first, and its chamber.
    MapSources(std::shared_ptr<const StudyOutline> outline, const std::string& mapName,
               const std::string& recordingName = {});

    std::shared_ptr<const StudyOutline> study;
    std::shared_ptr<const SurfaceMap> map;

    /// What the map was made from; may have no channels.
    std::shared_ptr<const PagedRecording> recording;

    /// The chamber at full resolution; empty if the study holds only signals.
    std::shared_ptr<const Mesh> wall;

    /// The same, with the map's phase and tracks whether or not the study holds them.
    MapSources analysed() const;

    /// Whether this is an estimate of something that the study also holds as simulated.
    bool hasTruth() const;
    std::shared_ptr<const SurfaceMap> readTruth() const;
};

/// The study's warnings, and its recordings' exclusions in words.
std::vector<std::string> warningsOf(const StudyOutline& study);

} // namespace atrialab
