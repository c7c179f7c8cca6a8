#include "mapping/layers/map_sources.h"

#include "geometry/shapes.h"
#include "mapping/conditioning/activation_waveforms.h"
#include "mapping/conditioning/contact.h"
#include "mapping/layers/waveforms.h"

namespace atrialab {
namespace {

constexpr const char* truthName = "truth";

std::shared_ptr<const PagedRecording>
recordingBehind(const StudyOutline& study, const SurfaceMap* map, const std::string& name) {
    if (map != nullptr && !map->recordingId.empty()) {
        for (const auto& recording : study.recordings)
            if (recording->header.id == map->recordingId)
                return recording;
    } else if (!study.recordings.empty()) {
        // A vendor's map, or a simulation's truth, goes with a recording of its chamber.
        for (const auto& recording : study.recordings)
            if (name.empty() && map != nullptr && recording->header.chamber == map->chamber)
                return recording;
        return recordingNamed(study, name);
    }
    return paged(std::make_shared<const Recording>(findNamed(study.maps, "measured") != nullptr
                                                       ? asRecording(*study.readMap("measured"))
                                                       : Recording()));
}

Mesh wallUnder(const StudyOutline& study, const SurfaceMap* map, const Recording& recording) {
    const Mesh* chamber =
        findNamed(study.meshes, map != nullptr ? map->chamber : recording.chamber);
    if (chamber == nullptr && map == nullptr && study.meshes.empty())
        return {};
    Mesh wall = chamber != nullptr ? *chamber : (map != nullptr ? map->mesh : study.meshes.front());
    // What is known near an electrode only needs vertices near it.
    while (wall.triangleCount() < 12000)
        wall = subdivide(wall);
    return wall;
}

} // namespace

MapSources::MapSources(std::shared_ptr<const StudyOutline> outline, const std::string& mapName,
                       const std::string& recordingName)
    : study(std::move(outline)),
      map(findNamed(study->maps, mapName) != nullptr ? study->readMap(mapName) : nullptr),
      recording(recordingBehind(*study, map.get(), recordingName)),
      wall(std::make_shared<const Mesh>(wallUnder(*study, map.get(), recording->header))) {}

std::string MapSources::recordingName() const {
    return std::ranges::count(study->recordings, recording->header.id,
                              [](const auto& each) { return each->header.id; }) > 0
               ? recording->header.name
               : "";
}

MapSources MapSources::during(const TimeRange& range) const {
    MapSources sources = *this;
    if (!range.fromS && !range.untilS)
        return sources;
    if (map && map->frameCount() > 1)
        sources.map = std::make_shared<const SurfaceMap>(stretchOf(*map, range));
    if (recording->sampleCount > 1)
        sources.recording =
            paged(std::make_shared<const Recording>(readStretch(*recording, range)));
    return sources;
}

MapSources MapSources::analysed() const {
    MapSources sources = *this;
    if (map)
        sources.map = withPhase(map);
    return sources;
}

bool MapSources::hasTruth() const {
    const MapEntry* truth = findNamed(study->maps, truthName);
    return truth != nullptr && truth->origin == Origin::Synthetic && map &&
           map->origin == Origin::Imputed && map->sourceOrigin == Origin::Synthetic;
}

std::shared_ptr<const SurfaceMap> MapSources::readTruth() const {
    return study->readMap(truthName);
}

std::string chooseMap(const StudyOutline& study, const std::string& mapName,
                      const std::string& recordingName) {
    if (recordingName.empty())
        return study.mapNamed(mapName);
    const Recording& recording = recordingNamed(study, recordingName)->header;
    if (!mapName.empty()) {
        if (const std::string id = study.readMap(study.mapNamed(mapName))->recordingId;
            !id.empty() && id != recording.id)
            throw Error(
                "the map '{}' was not made from the recording '{}'; give only one of the two",
                mapName, recordingName);
        return mapName;
    }
    for (auto entry = study.maps.rbegin(); entry != study.maps.rend(); ++entry)
        if (entry->origin == Origin::Imputed &&
            study.readMap(entry->name)->recordingId == recording.id)
            return entry->name;
    return "";
}

ChannelNames channelsLeftOutOf(const MapSources& sources) {
    if (!sources.map)
        return {};
    const std::vector<std::string>& names = sources.map->settings.excludedChannels;
    return {names.begin(), names.end()};
}

std::vector<std::string> warningsOf(const StudyOutline& study) {
    std::vector<std::string> warnings = study.warnings;
    for (const auto& recording : study.recordings)
        std::ranges::move(describeExclusions(recording->header,
                                             [&](std::size_t channel) {
                                                 return recording->hasUsableSamples(channel);
                                             }),
                          std::back_inserter(warnings));
    return warnings;
}

} // namespace atrialab
