#include "io/study/study_file.h"

#include "base/version.h"
#include "io/study/map_group.h"
#include "io/study/review_store.h"
#include "io/study/study_groups.h"

#include <mutex>
#include <span>

namespace atrialab {
namespace {

void checkFormat(const Hdf5Group& root) {
    const std::string format = root.hasAttribute("format") ? root.text("format") : "";
    if (format != studyFormatName && format.starts_with("atrialab-"))
        throw Error("this HDF5 file is not an AtriaLab study, but of the kind '{}'", format);
    if (format != studyFormatName)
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

std::vector<std::string> readWarnings(const Hdf5Group& root) {
    return root.has("warnings") ? root.texts("warnings") : std::vector<std::string>();
}

/// The file is opened for each page, as it may be replaced at any time.
std::shared_ptr<const PagedRecording> withPages(PagedRecording recording, const Path& path,
                                                std::size_t number) {
    recording.read = [path, number, channelCount = std::ssize(recording.header.channels),
                      sampleCount = recording.sampleCount,
                      provenance = recording.header.provenance](Span samples) {
        Frames page;
        readInStudy(path, [&](const Hdf5Group& root) {
            const Hdf5Group group = root.child("recordings").child(std::to_string(number));
            if (group.rowCount("signals") != sampleCount || readProvenance(group) != provenance)
                throw Error("another study has taken this one's place; open it again");
            page = group.rows("signals", samples, channelCount);
        });
        return page;
    };
    return std::make_shared<const PagedRecording>(std::move(recording));
}

/// Reads a map once for all who use it at the same time.
class MapReader {
public:
    explicit MapReader(Path path) : path_(std::move(path)) {}

    std::shared_ptr<const SurfaceMap> read(const std::string& name) {
        const std::scoped_lock turn(mutex_);
        auto map = inUse_[name].lock();
        if (!map) {
            readInStudy(path_, [&](const Hdf5Group& root) {
                inUse_[name] = map = std::make_shared<const SurfaceMap>(
                    readMapGroup(root.child("maps").child(name), name));
            });
        }
        return map;
    }

private:
    Path path_;
    std::mutex mutex_;
    std::map<std::string, std::weak_ptr<const SurfaceMap>> inUse_;
};

} // namespace

void readInStudy(const Path& path, const std::function<void(const Hdf5Group&)>& read) {
    if (!isHdf5(path))
        throw Error("{}: this is not a study; make one with 'atrialab-cli import'", path.string());
    readHdf5(path, [&](const Hdf5Group& root) {
        checkFormat(root);
        read(root);
    });
}

void changeStudy(const Path& path, const std::function<void(const Hdf5Group&)>& change) {
    changeHdf5(path, [&](const Hdf5Group& root) {
        checkFormat(root);
        change(root);
    });
}

Study readStudy(const Path& path) {
    Study study;
    readInStudy(path, [&](const Hdf5Group& root) {
        study.meshes = readNumbered(root, "meshes", readMeshGroup);
        study.recordings = readNumbered(root, "recordings", readRecordingGroup);
        const Hdf5Group maps = root.child("maps");
        for (const auto& [order, name] : mapsInOrder(maps))
            study.maps.push_back(readMapGroup(maps.child(name), name));
        study.warnings = readWarnings(root);
    });
    return study;
}

std::shared_ptr<const StudyOutline> openStudy(const Path& path) {
    StudyOutline study;
    readInStudy(path, [&](const Hdf5Group& root) {
        study.meshes = readNumbered(root, "meshes", readMeshGroup);
        for (PagedRecording& recording : readNumbered(root, "recordings", readRecordingOutline))
            study.recordings.push_back(
                withPages(std::move(recording), path, study.recordings.size()));
        const Hdf5Group maps = root.child("maps");
        for (const auto& [order, name] : mapsInOrder(maps))
            study.maps.push_back({name, enumNamed<Origin>(maps.child(name).text("origin"))});
        study.warnings = readWarnings(root);
    });
    study.readMap = std::bind_front(&MapReader::read, std::make_shared<MapReader>(path));
    return std::make_shared<const StudyOutline>(std::move(study));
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
    discardPendingEdits(path); // They were about the study that this one replaces.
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
