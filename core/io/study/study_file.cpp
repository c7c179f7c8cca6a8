#include "io/study/study_file.h"

#include "base/version.h"
#include "io/study/first_release.h"
#include "io/study/map_group.h"
#include "io/study/review_documents.h"
#include "io/study/review_store.h"
#include "io/study/study_groups.h"
#include "io/study/text_checksums.h"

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

template <typename Item>
void writeNumbered(const Hdf5Group& root, const std::string& name, const std::vector<Item>& items,
                   void (*write)(const Hdf5Group&, const Item&)) {
    root.remove(name);
    const Hdf5Group list = root.addChild(name);
    for (std::size_t index = 0; index < items.size(); ++index)
        write(list.addChild(std::to_string(index)), items[index]);
}

std::vector<Mesh> readMeshes(const Hdf5Group& root) {
    std::vector<Mesh> meshes;
    for (const Hdf5Group& group : numberedGroups(root, "meshes"))
        if (Mesh& mesh = meshes.emplace_back(readMeshGroup(group)); !group.has("patient_axes"))
            mesh.axes = impliedAxes(root);
    return meshes;
}

void writeRecordings(const Hdf5Group& root, const std::vector<Recording>& recordings,
                     const std::vector<std::string>& warnings) {
    writeNumbered(root, "recordings", recordings, writeRecordingGroup);
    root.setTexts("warnings", warnings);
}

std::vector<std::string> readWarnings(const Hdf5Group& root) {
    std::vector<std::string> warnings = TextChecksums(root).warnings();
    if (root.has("warnings"))
        std::ranges::copy(root.texts("warnings"), std::back_inserter(warnings));
    return warnings;
}

/// The file is opened for each page, as it may be replaced at any time.
std::shared_ptr<const PagedRecording> withPages(PagedRecording recording, const Path& path) {
    recording.read = [path, channelCount = std::ssize(recording.header.channels),
                      id = recording.header.id](Span samples) {
        Frames page;
        readInStudy(path, [&](const Hdf5Group& root) {
            const std::optional<Hdf5Group> group = recordingGroupOf(root, id);
            if (!group)
                throw Error("another study has taken this one's place; open it again");
            page = group->rows("signals", samples, channelCount);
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
                inUse_[name] = map = std::make_shared<const SurfaceMap>(readMap(root, name));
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
        const TextChecksums before(root);
        change(root);
        before.write(root);
    });
}

Study readStudy(const Path& path) {
    Study study;
    readInStudy(path, [&](const Hdf5Group& root) {
        study.meshes = readMeshes(root);
        for (const std::string& id : recordingIds(root))
            study.recordings.emplace_back(readRecordingGroup(*recordingGroupOf(root, id))).id = id;
        for (const std::string& name : mapNames(root))
            study.maps.push_back(readMap(root, name));
        study.warnings = readWarnings(root);
    });
    return study;
}

std::shared_ptr<const StudyOutline> openStudy(const Path& path) {
    StudyOutline study;
    readInStudy(path, [&](const Hdf5Group& root) {
        study.meshes = readMeshes(root);
        for (const std::string& id : recordingIds(root)) {
            PagedRecording recording = readRecordingOutline(*recordingGroupOf(root, id));
            recording.header.id = id;
            applyCorrections(recording, pointCorrectionsIn(root, id));
            study.recordings.push_back(withPages(std::move(recording), path));
        }
        for (const std::string& name : mapNames(root))
            study.maps.push_back(
                {name, enumNamed<Origin>(root.child("maps").child(name).text("origin"))});
        study.warnings = readWarnings(root);
    });
    study.readMap = std::bind_front(&MapReader::read, std::make_shared<MapReader>(path));
    return std::make_shared<const StudyOutline>(std::move(study));
}

std::vector<std::string> writeStudy(const Path& path, const Study& study) {
    std::vector<std::string> warnings = keepIfReviewed(path);
    createHdf5(path, [&](const Hdf5Group& root) {
        root.set("format", studyFormatName);
        root.set("format_version", studyFormatVersion);
        root.set("program_version", programVersion());
        writeNumbered(root, "meshes", study.meshes, writeMeshGroup);
        writeRecordings(root, study.recordings, study.warnings);
        root.addChild("maps");
        for (const SurfaceMap& map : study.maps)
            addMap(root, map);
        TextChecksums(root).write(root);
    });
    discardPendingEdits(path); // They were about the study that this one replaces.
    return warnings;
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
    changeStudy(path, [&](const Hdf5Group& root) {
        const auto isStored = [&](const Recording& recording) {
            return recordingGroupOf(root, recording.id).has_value();
        };
        if (numberedGroups(root, "recordings").size() != study.recordings.size() ||
            !std::ranges::all_of(study.recordings, isStored))
            throw Error("another job changed the study's recordings meanwhile; run this again");
        std::vector<std::string> warnings = study.warnings;
        // What reading had to say of the study itself is not to be stored in it.
        for (const std::string& warning : TextChecksums(root).warnings())
            std::erase(warnings, warning);
        writeRecordings(root, study.recordings, warnings);
    });
}

} // namespace atrialab
