#include "io/study/review_documents.h"

#include "io/hdf5/hdf5.h"
#include "io/study/study_file.h"
#include "io/study/study_groups.h"

#include <nlohmann/json.hpp>

namespace atrialab {
namespace {

using Document = nlohmann::json;

void useDocument(const Hdf5Group& root, const char* name,
                 const std::function<void(Document&)>& use) {
    try {
        Document json = root.has(name) ? Document::parse(root.document(name)) : Document::object();
        use(json);
    } catch (const Document::exception& failure) {
        throw Error("the study's document '{}' is damaged ({})", name, failure.what());
    }
}

void changeDocument(const Path& study, const char* name,
                    const std::function<void(Document&)>& change) {
    changeStudy(study, [&](const Hdf5Group& root) {
        useDocument(root, name, [&](Document& json) {
            change(json);
            root.setDocument(name, json.dump(-1, ' ', false, Document::error_handler_t::replace));
        });
    });
}

template <typename Value>
std::optional<Value> entryIfAny(const Document& json, const char* key) {
    return json.contains(key) ? std::optional(json.at(key).get<Value>()) : std::nullopt;
}

Regions regionsIn(const Document& json, const Mesh& wall) {
    Regions regions;
    if (!json.contains(wall.name))
        return regions;
    const Document& chamber = json.at(wall.name);
    for (const Document& entry : chamber.at("regions")) {
        Region& region = regions.emplace_back(
            Region{entry.at("name"), entry.at("vertices"), entry.at("anatomical")});
        std::ranges::sort(region.vertices);
        if (chamber.at("vertex_count") != wall.vertexCount() || region.vertices.empty() ||
            region.vertices.front() < 0 || region.vertices.back() >= wall.vertexCount())
            throw Error("the region '{}' does not fit the mesh '{}'; it was drawn on another",
                        region.name, wall.name);
    }
    return regions;
}

/// An import puts a map's unipolar and bipolar channels into two recordings with the same points.
std::vector<std::string> recordingsWithPointsOf(const Path& study, const std::string& recordingId) {
    std::map<std::string, std::vector<std::pair<double, std::string>>> events;
    readInStudy(study, [&](const Hdf5Group& root) {
        for (const std::string& id : recordingIds(root))
            for (const Event& event : readRecordingHeader(*recordingGroupOf(root, id)).events)
                events[id].emplace_back(event.timeS, event.text);
    });
    const auto own = events[recordingId];
    std::vector<std::string> ids;
    for (const auto& [id, others] : events)
        if (others == own)
            ids.push_back(id);
    return ids;
}

PointCorrections correctionsIn(const Document& json, const std::string& recordingId) {
    PointCorrections corrections;
    if (json.contains(recordingId))
        for (const auto& entry : json.at(recordingId).items())
            corrections[entry.key()] = {entryIfAny<double>(entry.value(), "activation_ms"),
                                        entry.value().at("dropped")};
    return corrections;
}

} // namespace

Regions readRegions(const Path& study, const Mesh& wall) {
    Regions regions;
    readInStudy(study, [&](const Hdf5Group& root) {
        useDocument(root, "regions",
                    [&](const Document& json) { regions = regionsIn(json, wall); });
    });
    return regions;
}

void changeRegions(const Path& study, const Mesh& wall,
                   const std::function<void(Regions&)>& change) {
    changeDocument(study, "regions", [&](Document& json) {
        Regions regions = regionsIn(json, wall);
        change(regions);
        Document list = Document::array();
        for (const Region& region : regions)
            list.push_back({{"name", region.name},
                            {"anatomical", region.anatomical},
                            {"vertices", region.vertices}});
        json[wall.name] = {{"vertex_count", wall.vertexCount()}, {"regions", list}};
    });
}

PointCorrections pointCorrectionsIn(const Hdf5Group& root, const std::string& recordingId) {
    PointCorrections corrections;
    useDocument(root, "point_corrections",
                [&](const Document& json) { corrections = correctionsIn(json, recordingId); });
    return corrections;
}

void changePointCorrections(const Path& study, const std::string& recordingId,
                            const std::function<void(PointCorrections&)>& change) {
    const std::vector<std::string> ids = recordingsWithPointsOf(study, recordingId);
    changeDocument(study, "point_corrections", [&](Document& json) {
        PointCorrections corrections = correctionsIn(json, recordingId);
        change(corrections);
        Document points = Document::object();
        for (const auto& [point, correction] : corrections) {
            if (correction != PointCorrection())
                points[point]["dropped"] = correction.dropped;
            if (correction.activationMs)
                points[point]["activation_ms"] = *correction.activationMs;
        }
        for (const std::string& id : ids)
            json[id] = points;
    });
}

Coverages readCoverages(const Path& study) {
    Coverages coverages;
    const auto collect = [&](const Document& json) {
        for (const auto& map : json.items())
            for (const auto& entry : map.value().items())
                coverages.push_back({entry.key(), map.key(),
                                     entryIfAny<double>(entry.value(), "from_s"),
                                     entryIfAny<double>(entry.value(), "until_s"),
                                     entryIfAny<bool>(entry.value(), "blind_to_detector"),
                                     entryIfAny<bool>(entry.value(), "blind_to_others")});
    };
    readInStudy(study, [&](const Hdf5Group& root) { useDocument(root, "coverage", collect); });
    return coverages;
}

void recordCoverage(const Path& study, const Coverage& coverage) {
    changeDocument(study, "coverage", [&](Document& json) {
        Document& entry = json[coverage.mapFingerprint]
                              .emplace(coverage.author, Document::object())
                              .first.value();
        for (const auto& [key, timeS] :
             {std::pair{"from_s", coverage.fromS}, {"until_s", coverage.untilS}})
            if (timeS)
                entry[key] = *timeS;
        for (const auto& [key, blind] : {std::pair{"blind_to_detector", coverage.blindToDetector},
                                         {"blind_to_others", coverage.blindToOthers}})
            if (blind)
                entry[key] = *blind && entry.value(key, true);
    });
}

} // namespace atrialab
