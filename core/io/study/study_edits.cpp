#include "io/study/study_edits.h"

#include "io/channel_names.h"
#include "io/study/map_group.h"
#include "io/study/review_store.h"
#include "io/study/study_file.h"
#include "io/study/study_groups.h"

namespace atrialab {
namespace {

std::vector<MapEntry> mapEntries(const Hdf5Group& root) {
    std::vector<MapEntry> entries;
    for (const std::string& name : mapNames(root))
        entries.push_back({name});
    return entries;
}

bool holdsSourceOf(const Hdf5Group& root, const SurfaceMap& map) {
    if (const std::optional<Hdf5Group> recording = recordingGroupOf(root, map.recordingId))
        return recording->text("chamber") == map.chamber;
    return map.recordingId.empty() || (root.child("maps").has("measured") &&
                                       idAsRecording(readMap(root, "measured")) == map.recordingId);
}

void moveMap(const Hdf5Group& root, Reviews& reviews, const std::string& name,
             const std::string& newName) {
    root.child("maps").rename(name, newName);
    if (auto review = reviews.extract(name))
        reviews[newName] = std::move(review.mapped());
}

bool isMapNameTaken(const Hdf5Group& root, const Reviews& reviews, const std::string& name) {
    return root.child("maps").has(name) || (reviews.contains(name) && holdsWork(reviews.at(name)));
}

/// The first release tied a map to its recording by name alone.
std::vector<std::string> mapsMadeFrom(const Hdf5Group& root, const Recording& recording) {
    std::vector<std::string> names;
    for (const std::string& name : mapNames(root)) {
        const Hdf5Group group = root.child("maps").child(name);
        if (group.text("origin") != nameOf(Origin::Imputed))
            continue;
        if (!group.has("made_from"))
            writeMaking(group, readMap(root, name));
        if (group.child("made_from").text("recording_id") == recording.id)
            names.push_back(name);
    }
    return names;
}

/// Returns the name under which the study has the mesh.
std::string addMesh(const Hdf5Group& root, std::vector<Mesh>& meshes, Mesh mesh) {
    for (const Mesh& known : meshes)
        if (known.vertices == mesh.vertices && known.triangles == mesh.triangles)
            return known.name;
    mesh.name = unusedName(meshes, mesh.name);
    writeMeshGroup(root.child("meshes").addChild(std::to_string(meshes.size())), mesh);
    return meshes.emplace_back(std::move(mesh)).name;
}

} // namespace

std::string idAsRecording(const SurfaceMap& measured) {
    return "map " + fingerprintOf(measured);
}

std::vector<std::string> storeMap(const Path& path, const SurfaceMap& map) {
    std::vector<std::string> warnings;
    changeReviewedStudy(path, [&](const Hdf5Group& root, Reviews& reviews) {
        if (!holdsSourceOf(root, map))
            throw Error(
                "the study or its recording was replaced while this job ran, so the map was "
                "not stored; run this again");
        if (root.child("maps").has(map.name)) {
            const SurfaceMap old = readMap(root, map.name);
            const bool sameSource =
                old.recordingId == map.recordingId ||
                (old.recordingId.empty() && !recordingGroupOf(root, map.recordingId));
            if (!sameSource || old.chamber != map.chamber || old.origin != map.origin) {
                std::string kept = map.name;
                for (int number = 1; isMapNameTaken(root, reviews, kept); ++number)
                    kept = fmt::format("{}-kept-{}", map.name, number);
                moveMap(root, reviews, map.name, kept);
                warnings.push_back(
                    fmt::format("The map '{}' was of another recording or chamber, so it is kept "
                                "with its reviews as '{}'.",
                                map.name, kept));
            }
        }
        addMap(root, map);
    });
    return warnings;
}

std::vector<std::string> addToStudy(const Path& path, Study more) {
    std::vector<std::string> notes;
    changeStudy(path, [&](const Hdf5Group& root) {
        std::vector<Mesh> meshes;
        std::ranges::transform(numberedGroups(root, "meshes"), std::back_inserter(meshes),
                               readMeshGroup);
        std::map<std::string, std::string> chambers;
        for (const Mesh& mesh : more.meshes)
            chambers[mesh.name] = addMesh(root, meshes, mesh);
        std::vector<Recording> headers = recordingHeaders(root);
        for (Recording& recording : more.recordings) {
            recording.id = recording.id.empty() ? identityOf(recording) : recording.id;
            if (const auto same = std::ranges::find(headers, recording.id, &Recording::id);
                same != headers.end())
                throw Error("the study has this recording already, as '{}'", same->name);
            recording.name = unusedName(headers, recording.name);
            recording.chamber = chambers[recording.chamber];
            writeRecordingGroup(root.child("recordings").addChild(std::to_string(headers.size())),
                                recording);
            headers.push_back({.name = recording.name, .id = recording.id});
            notes.push_back(fmt::format("Added the recording '{}'.", recording.name));
        }
        for (SurfaceMap& map : more.maps) {
            map.name = unusedName(mapEntries(root), map.name);
            map.chamber = chambers[map.chamber];
            addMap(root, map);
            notes.push_back(fmt::format("Added the map '{}'.", map.name));
        }
        std::vector<std::string> warnings =
            root.has("warnings") ? root.texts("warnings") : std::vector<std::string>();
        for (const std::string& warning : more.warnings)
            if (std::ranges::count(warnings, warning) == 0)
                warnings.push_back(warning);
        root.setTexts("warnings", warnings);
    });
    return notes;
}

void renameMap(const Path& path, const std::string& name, const std::string& newName) {
    checkMapName(newName);
    changeReviewedStudy(path, [&](const Hdf5Group& root, Reviews& reviews) {
        const std::vector<MapEntry> entries = mapEntries(root);
        named(entries, name, "map");
        if (isMapNameTaken(root, reviews, newName))
            throw Error("there is a map '{}' already; choose another name", newName);
        moveMap(root, reviews, name, newName);
    });
}

void renameRecording(const Path& path, const std::string& name, const std::string& newName) {
    changeStudy(path, [&](const Hdf5Group& root) {
        const std::vector<Recording> headers = recordingHeaders(root);
        const Recording& recording = named(headers, name, "recording");
        if (newName.empty() || findNamed(headers, newName) != nullptr)
            throw Error("'{}' is empty or names a recording already; choose another name", newName);
        for (const std::string& map : mapsMadeFrom(root, recording))
            if (const Hdf5Group group = root.child("maps").child(map); group.has("provenance"))
                group.child("provenance").set("recording", newName);
        const Hdf5Group group = numberedGroups(root, "recordings")[&recording - headers.data()];
        group.set("id", recording.id);
        group.set("name", newName);
    });
}

std::vector<std::string> removeMap(const Path& path, const std::string& name) {
    std::vector<std::string> warnings;
    changeReviewedStudy(path, [&](const Hdf5Group& root, Reviews& reviews) {
        const std::vector<MapEntry> entries = mapEntries(root);
        named(entries, name, "map");
        if (holdsWork(reviews[name]))
            warnings = keepIfReviewed(path);
        root.child("maps").remove(name);
        reviews.erase(name);
    });
    return warnings;
}

void removeRecording(const Path& path, const std::string& name) {
    changeStudy(path, [&](const Hdf5Group& root) {
        const std::vector<Recording> headers = recordingHeaders(root);
        const Recording& recording = named(headers, name, "recording");
        if (const std::vector<std::string> maps = mapsMadeFrom(root, recording); !maps.empty())
            throw Error(
                "these maps were made from the recording '{}', and must be removed first: {}", name,
                fmt::join(maps, ", "));
        const Hdf5Group list = root.child("recordings");
        for (std::size_t number = 0; number < headers.size(); ++number)
            list.child(std::to_string(number)).set("id", headers[number].id);
        const Index removed = &recording - headers.data();
        list.remove(std::to_string(removed));
        for (Index later = removed + 1; later < std::ssize(headers); ++later)
            list.rename(std::to_string(later), std::to_string(later - 1));
    });
}

} // namespace atrialab
