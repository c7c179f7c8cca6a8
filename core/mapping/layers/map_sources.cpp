#include "mapping/layers/map_sources.h"

#include "geometry/shapes.h"
#include "mapping/conditioning/activation_waveforms.h"
#include "mapping/conditioning/contact.h"
#include "mapping/layers/waveforms.h"

namespace atrialab {
namespace {

constexpr const char* truthName = "truth";

std::shared_ptr<const PagedRecording> recordingBehind(const StudyOutline& study,
                                                      const SurfaceMap* map, std::string name) {
    if (map != nullptr && map->provenance.contains("recording"))
        name = map->provenance.at("recording");
    for (const auto& recording : study.recordings)
        if (name.empty() || recording->header.name == name)
            return recording;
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
