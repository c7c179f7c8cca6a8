#include "io/study_file.h"

#include "base/version.h"
#include "io/study_groups.h"

#include <span>

namespace atrialab {
namespace {

void checkFormat(const Hdf5Group& root) {
    if (!root.hasAttribute("format") || root.text("format") != studyFormatName)
        throw Error("this HDF5 file is not an AtriaLab study; make one with 'atrialab-cli import'");
    if (const double version = root.number("format_version"); version > studyFormatVersion)
        throw Error("the study has format version {} and this AtriaLab reads up to {}; use a "
                    "newer release",
                    version, studyFormatVersion);
}

// Meshes and recordings are numbered, because a vendor's name for them may hold any character.
template <typename Item>
void writeNumbered(const Hdf5Group& root, const std::string& name, const std::vector<Item>& items,
                   void (*write)(const Hdf5Group&, const Item&)) {
    root.remove(name);
    const Hdf5Group list = root.addChild(name);
    for (std::size_t index = 0; index < items.size(); ++index)
        write(list.addChild(std::to_string(index)), items[index]);
}

template <typename Item>
std::vector<Item> readNumbered(const Hdf5Group& root, const std::string& name,
                               Item (*read)(const Hdf5Group&)) {
    std::vector<Item> items;
    while (root.has(name) && root.child(name).has(std::to_string(items.size())))
        items.push_back(read(root.child(name).child(std::to_string(items.size()))));
    return items;
}

/// Pairs of a map's place in the order of making, and its name.
std::vector<std::pair<int, std::string>> mapsInOrder(const Hdf5Group& maps) {
    std::vector<std::pair<int, std::string>> order;
    for (const std::string& name : maps.childNames()) {
        const Hdf5Group map = maps.child(name);
        order.emplace_back(map.hasAttribute("order") ? static_cast<int>(map.number("order")) : 0,
                           name);
    }
    std::ranges::sort(order);
    return order;
}

void addMap(const Hdf5Group& maps, const SurfaceMap& map) {
    checkMapName(map.name);
    maps.remove(map.name);
    const auto earlier = mapsInOrder(maps);
    const Hdf5Group group = maps.addChild(map.name);
    group.set("order", earlier.empty() ? 1 : earlier.back().first + 1);
    writeMapGroup(group, map);
}

void writeRecordings(const Hdf5Group& root, const Study& study) {
    writeNumbered(root, "recordings", study.recordings, writeRecordingGroup);
    root.setTexts("warnings", study.warnings);
}

void changeStudy(const Path& path, const Hdf5Work& change) {
    changeHdf5(path, [&](const Hdf5Group& root) {
        checkFormat(root);
        change(root);
    });
}

} // namespace

Study readStudy(const Path& path) {
    if (!isHdf5(path))
        throw Error("{}: this is not a study; make one with 'atrialab-cli import'", path.string());
    Study study;
    readHdf5(path, [&](const Hdf5Group& root) {
        checkFormat(root);
        study.meshes = readNumbered(root, "meshes", readMeshGroup);
        study.recordings = readNumbered(root, "recordings", readRecordingGroup);
        const Hdf5Group maps = root.child("maps");
        for (const auto& [order, name] : mapsInOrder(maps))
            study.maps.push_back(readMapGroup(maps.child(name), name));
        if (root.has("warnings"))
            study.warnings = root.texts("warnings");
    });
    return study;
}

void writeStudy(const Path& path, const Study& study) {
    createHdf5(path, [&](const Hdf5Group& root) {
        root.set("format", studyFormatName);
        root.set("format_version", studyFormatVersion);
        root.set("program_version", programVersion());
        writeNumbered(root, "meshes", study.meshes, writeMeshGroup);
        writeRecordings(root, study);
        const Hdf5Group maps = root.addChild("maps");
        for (const SurfaceMap& map : study.maps)
            addMap(maps, map);
    });
}

void checkMapName(const std::string& name) {
    if (name.empty() || name == "." || name.find('/') != std::string::npos)
        throw Error("'{}' cannot name a map; choose a name without '/'", name);
}

void storeMap(const Path& path, const SurfaceMap& map) {
    changeStudy(path, [&](const Hdf5Group& root) { addMap(root.child("maps"), map); });
}

void storePhase(const Path& path, const SurfaceMap& map) {
    changeStudy(path, [&](const Hdf5Group& root) {
        const Hdf5Group group = root.child("maps").child(map.name);
        const Frames stored = group.array<float>("values");
        // Bytes are compared, as NaN is not equal to itself.
        if (!std::ranges::equal(std::as_bytes(std::span(stored.data(), stored.size())),
                                std::as_bytes(std::span(map.values.data(), map.values.size()))))
            throw Error("another job replaced the map '{}' meanwhile; run this again", map.name);
        writePhase(group, map);
    });
}

void storeRecordings(const Path& path, const Study& study) {
    changeStudy(path, [&](const Hdf5Group& root) { writeRecordings(root, study); });
}

} // namespace atrialab
