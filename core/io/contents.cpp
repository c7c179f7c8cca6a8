#include "io/contents.h"
#include "io/archive.h"

#include "io/channel_names.h"
#include "io/foreign_files.h"
#include "io/identifiers.h"
#include "io/limits.h"
#include "io/meshes/opencarp.h"
#include "io/signals/numpy.h"
#include "io/signals/wfdb_header.h"
#include "io/tables/table.h"
#include "io/tables/workbook.h"

#include <set>

namespace atrialab {
namespace {

/// More are a data set, not a case.
constexpr std::size_t mostSourcesInFolder = 200;

/// In the order of their names, without hidden files and what macOS adds to a zip.
std::set<Path> visibleEntriesOf(const Path& folder) {
    std::set<Path> entries;
    for (const auto& entry : std::filesystem::directory_iterator(folder))
        if (const std::string name = entry.path().filename().string();
            !name.starts_with('.') && name != "__MACOSX" &&
            (entry.is_regular_file() || (entry.is_directory() && !entry.is_symlink())))
            entries.insert(entry.path());
    return entries;
}

/// Tells a table of samples from a folder's notes and licences: it ends with lines of numbers.
bool isMostlyNumbers(const Path& path) {
    const std::string start = isWorkbook(path) ? startOfWorkbook(path) : readText(path, 1U << 20U);
    const std::string_view end = std::string_view(start).substr(start.size() / 2);
    const auto digits =
        std::ranges::count_if(end, [](char letter) { return letter >= '0' && letter <= '9'; });
    const auto letters =
        std::ranges::count_if(end, [](char letter) { return letter >= 'A' && letter <= 'z'; });
    const std::set<std::string> tableExtensions{"csv", "tsv", "txt", "dat", "tab", "asc", "xlsx"};
    return digits > letters && tableExtensions.contains(keyOf(path.extension().string()));
}

/// Their headers look like records, but are parts of another.
std::set<Path> wfdbSegmentsAmong(const std::set<Path>& files) {
    std::set<Path> segments;
    for (const Path& file : files)
        if (file.extension() == ".hea" && std::filesystem::is_regular_file(file))
            for (const WfdbSegment& segment : readWfdbHeader(file).segments)
                segments.insert(file.parent_path() / (segment.record + ".hea"));
    return segments;
}

[[noreturn]] void refuseUnknownFile(const Path& path) {
    if (const auto description = describeForeignFile(path))
        throw Error("{}: this is in no format that AtriaLab reads: {}", path.string(),
                    *description);
    throw Error("{}: this is in no format that AtriaLab reads{}", path.string(),
                keyOf(path.extension().string()) == "dat"
                    ? "; a WFDB record needs its .hea file beside it"
                    : "");
}

} // namespace

Contents::Contents(const Path& path) {
    const auto source = recognise(path);
    if (!source)
        refuseUnknownFile(path);
    naming([&] { add(*source, 0); });
    if (sources_.empty())
        throw Error("{}: this {} holds no export, signals or mesh that AtriaLab reads",
                    path.string(), source->format);
}

void Contents::add(const Source& source, int archiveDepth) {
    if (source.format == "folder")
        addFolder(source.path, 0, archiveDepth);
    else if (source.format == "archive")
        addArchive(source.path, archiveDepth);
    else if (std::ranges::count(sources_, source) == 0)
        sources_.push_back(source);
}

void Contents::addFolder(const Path& folder, int depth, int archiveDepth) {
    if (depth > limits::nesting)
        throw Error("{}: folders are nested deeper than the limit of {}", folder.string(),
                    limits::nesting);
    std::vector<Source> archives;
    const std::size_t before = sources_.size();
    const std::set<Path> entries = visibleEntriesOf(folder);
    const std::set<Path> segments = wfdbSegmentsAmong(entries);
    for (const Path& entry : entries) {
        const auto source = recognise(entry);
        if (!source || segments.contains(source->path) ||
            (source->format == "signals" && !isMostlyNumbers(entry)))
            continue;
        if (source->format == "folder")
            addFolder(entry, depth + 1, archiveDepth);
        else if (source->format == "archive")
            archives.push_back(*source);
        else
            add(*source, archiveDepth);
        if (sources_.size() + archives.size() > mostSourcesInFolder)
            throw Error("{}: this holds more than {} recordings and meshes; give one of them",
                        folder.string(), mostSourcesInFolder);
    }
    // Beside other files, an archive is usually their copy.
    if (sources_.size() == before)
        for (const Source& archive : archives)
            add(archive, archiveDepth);
}

void Contents::addArchive(const Path& path, int archiveDepth) {
    if (archiveDepth == limits::nestedArchives)
        throw Error("{}: archives are nested deeper than the limit of {}", path.string(),
                    limits::nestedArchives);
    const auto bytes = static_cast<double>(std::filesystem::file_size(path));
    if (archiveDepth == 0)
        budgetBytes_ = mostExpandedBytes(bytes);
    unpacked_.emplace_front().first = path;
    const Path& folder = unpacked_.front().second.path();
    withFileContext(path, [&] { unpackArchive(path, folder, budgetBytes_); });
    if (std::filesystem::exists(folder / "[Content_Types].xml") ||
        std::filesystem::exists(folder / "content.xml"))
        throw Error("{}: this is an OpenDocument spreadsheet or another office document; save the "
                    "table as CSV or .xlsx",
                    path.string());
    const std::set<Path> members = visibleEntriesOf(folder);
    if (!members.empty() && std::ranges::all_of(members, [](const Path& member) {
            return member.extension() == ".npy";
        }))
        sources_.push_back({folder, "numpy", Role::Arrays, readNumpy});
    else if (const auto source = recognise(members.size() == 1 ? *members.begin() : folder))
        add(*source, archiveDepth + 1);
}

std::string Contents::format() const {
    const std::string& first = sources_.front().format;
    return std::ranges::count(sources_, first, &Source::format) == std::ssize(sources_) ? first
                                                                                        : "folder";
}

void Contents::protect(const Path& output) const {
    const auto replaced =
        std::filesystem::is_regular_file(output) ? recognise(output) : std::nullopt;
    if (!replaced || replaced->role == Role::Study)
        return;
    for (const Source& source : sources_)
        if (source.role == Role::MappingSystem
                ? replaced->format == source.format
                : std::filesystem::equivalent(replaced->path, source.path))
            throw Error("{}: this is an input too, and would be lost; choose another output",
                        output.string());
}

std::string Contents::shown(std::string text) const {
    for (const auto& [archive, folder] : unpacked_)
        if (const std::size_t place = text.find(folder.path().string()); place != std::string::npos)
            text.replace(place, folder.path().string().size(), archive.string());
    return text;
}

void Contents::naming(const std::function<void()>& work) const {
    try {
        work();
    } catch (const Error& error) {
        throw Error("{}", shown(error.what()));
    }
}

Study Contents::read(const Source& source, const ReadOptions& options) const {
    Study study;
    naming([&] { study = readSource(source, options); });
    // The mesh of "vm.igb.gz" lies beside the archive, not beside what was unpacked.
    for (const auto& unpacked : unpacked_)
        if (source.path.extension() == ".igb" &&
            source.path.parent_path() == unpacked.second.path() && study.meshes.empty())
            naming([&] { addMeshBeside(study, unpacked.first); });
    if (options.keepIdentifiers && source.role != Role::Study)
        for (Recording& recording : study.recordings)
            recording.provenance[sourceKey] =
                std::filesystem::absolute(shown(source.path)).string();
    return study;
}

Study Contents::readAll(const ReadOptions& options) const {
    Study study;
    for (const Source& source : sources_)
        mergeInto(study, read(source, options));
    return study;
}

void mergeInto(Study& study, Study more) {
    for (Mesh& mesh : more.meshes) {
        // A simulation brings the mesh beside it, which may have been read already.
        const Mesh* twin = findNamed(study.meshes, mesh.name);
        if (twin != nullptr && twin->vertices == mesh.vertices && twin->triangles == mesh.triangles)
            continue;
        const std::string name = unusedName(study.meshes, mesh.name);
        for (Recording& recording : more.recordings)
            recording.chamber = recording.chamber == mesh.name ? name : recording.chamber;
        for (SurfaceMap& map : more.maps)
            map.chamber = map.chamber == mesh.name ? name : map.chamber;
        mesh.name = name;
        study.meshes.push_back(std::move(mesh));
    }
    // One array may hold many thousand records, which need not be compared with each other.
    std::set<std::string> taken;
    for (const Recording& recording : study.recordings)
        taken.insert(recording.name);
    for (Recording& recording : more.recordings) {
        if (taken.contains(recording.name))
            recording.name = unusedName(study.recordings, recording.name);
        taken.insert(recording.name);
        study.recordings.push_back(std::move(recording));
    }
    for (SurfaceMap& map : more.maps) {
        map.name = unusedName(study.maps, map.name);
        study.maps.push_back(std::move(map));
    }
    for (std::string& warning : more.warnings)
        if (std::ranges::count(study.warnings, warning) == 0)
            study.warnings.push_back(std::move(warning));
}

} // namespace atrialab
