#include "file_jobs/import_parts.h"

#include "file_jobs/repair_meshes.h"
#include "geometry/measures.h"
#include "io/contents.h"
#include "io/signals/signal_table.h"
#include "io/vendors/ensite.h"

namespace atrialab {
namespace {

struct FoundSource {
    const Contents* contents = nullptr;
    Source source;
    Path given;

    Study read(const ReadOptions& options) const { return contents->read(source, options); }
};

/// The request's sources, by what they are needed for.
class SortedSources {
public:
    explicit SortedSources(const ImportRequest& request) : output_(request.output) {
        for (const Path& path : request.paths)
            for (const FoundSource& found : open(path))
                add(found.source.role == Role::Arrays ? Role::Signals : found.source.role, found);
        for (const FoundSource& found : open(request.mesh)) {
            if (found.source.role != Role::Mesh && found.source.role != Role::MappingSystem)
                throw Error("{}: this is not a mesh; give an OBJ, VTK, VTP, VTU, STL, PLY, "
                            "openCARP or CARTO file",
                            request.mesh.string());
            add(Role::Mesh, found);
        }
        for (FoundSource found : open(request.signalFile)) {
            if (found.source.role == Role::Mesh)
                throw Error("{}: this is a mesh, and holds no signals",
                            request.signalFile.string());
            if (found.source.role == Role::Electrodes) // Its headings may only look like that.
                found.source = {found.source.path, "signals", Role::Signals, readSignalTable};
            add(Role::Signals, found);
        }
        for (const FoundSource& found : open(request.electrodes))
            add(found.source.role == Role::MappingSystem ? Role::MappingSystem : Role::Electrodes,
                found);
        if (byRole_.empty())
            throw Error("there is nothing to import; give an export's folder, or files with "
                        "signals or a mesh");
    }

    const std::vector<FoundSource>& operator[](Role role) { return byRole_[role]; }

private:
    std::vector<FoundSource> open(const Path& path) {
        if (path.empty())
            return {};
        const Contents& contents = opened_.emplace_back(path);
        contents.protect(output_);
        std::vector<FoundSource> found;
        for (const Source& source : contents.sources())
            if (source.role != Role::Study)
                found.push_back({&contents, source, path});
        if (found.empty())
            throw Error("{}: this is an HDF5 file; a study needs no import, and another program's "
                        "signals must be saved as a MAT file, a NumPy array or EDF",
                        path.string());
        return found;
    }

    void add(Role role, const FoundSource& found) {
        std::vector<FoundSource>& earlier = byRole_[role];
        if (std::ranges::count(earlier, found.source, &FoundSource::source) > 0)
            return;
        if (earlier.empty() || role == Role::Signals || role == Role::Mesh)
            return earlier.push_back(found);
        Source& first = earlier.front().source;
        const Path folder = std::filesystem::absolute(found.source.path).parent_path();
        const bool sameExport =
            role == Role::MappingSystem && first.format == found.source.format &&
            !std::filesystem::is_directory(found.source.path) &&
            (first.path == folder || std::filesystem::absolute(first.path).parent_path() == folder);
        if (!sameExport)
            found.contents->naming([&] {
                throw Error("{}: {} is already given for the same purpose; give one of each",
                            found.source.path.string(), first.path.filename().string());
            });
        first.path = folder;
    }

    Path output_;
    std::list<Contents> opened_;
    std::map<Role, std::vector<FoundSource>> byRole_;
};

/// The map that is asked for, or else the first, places other signals.
std::vector<Electrode> electrodesOfExport(const FoundSource& found, const Study& study,
                                          const std::string& chamber) {
    if (found.source.format == "ensite")
        return readEnsiteElectrodes(found.source.path);
    const Recording* chosen = findNamed(study.recordings, chamber);
    return study.recordings.empty()
               ? std::vector<Electrode>()
               : electrodesOf(chosen != nullptr ? *chosen : study.recordings.front());
}

void readMappingSystem(const FoundSource& found, const ImportRequest& request, bool otherSignals,
                       ImportParts& parts) {
    ReadOptions options = request.reading;
    options.keepPauses = options.keepPauses || otherSignals;
    options.rateHz = otherSignals ? std::nullopt : options.rateHz;
    parts.study = found.read(options);
    parts.signalsFrom = parts.electrodesFrom = found.given;
    parts.meshesFromMappingSystem = true;
    parts.signalsFromMappingSystem = !otherSignals;
    parts.expectsWholeExport =
        found.source.format == "ensite" && std::filesystem::is_directory(found.source.path);
    if (otherSignals) {
        parts.electrodes = electrodesOfExport(found, parts.study, request.chamber);
        parts.study.recordings.clear();
    }
}

void readMeshes(const std::vector<FoundSource>& sources, const ReadOptions& options,
                ImportParts& parts) {
    parts.study.meshes.clear();
    parts.study.maps.clear();
    for (const FoundSource& found : sources) {
        Study more = found.read({.keepIdentifiers = options.keepIdentifiers});
        if (more.meshes.empty())
            throw Error("{}: this holds no mesh", found.given.string());
        mergeInto(parts.study, {.meshes = std::move(more.meshes), .maps = std::move(more.maps)});
        parts.meshesFromMappingSystem = found.source.role == Role::MappingSystem;
    }
}

void readSignals(const std::vector<FoundSource>& sources, ReadOptions options, ImportParts& parts) {
    options.likelyChannelCounts = {std::ssize(parts.electrodes)};
    for (const Mesh& mesh : parts.study.meshes)
        if (parts.electrodes.empty())
            options.likelyChannelCounts.push_back(mesh.vertexCount());
    const bool hasMesh = !parts.study.meshes.empty();
    for (const FoundSource& found : sources) {
        Study more = found.read(options);
        if (hasMesh) {
            more.meshes.clear();
            more.maps.clear();
        }
        mergeInto(parts.study, std::move(more));
    }
    parts.signalsFrom = sources.front().given;
    parts.arraysOfOneFile = sources.size() == 1 && sources.front().source.role == Role::Arrays;
    parts.signalsFromMappingSystem = sources.front().source.role == Role::MappingSystem;
}

} // namespace

ImportParts readImportParts(const ImportRequest& request) {
    SortedSources sources(request);
    ImportParts parts;
    std::vector<std::string> formats;
    for (const Role role : {Role::MappingSystem, Role::Signals, Role::Mesh, Role::Electrodes})
        for (const FoundSource& found : sources[role])
            if (std::ranges::count(formats, found.source.format) == 0)
                formats.push_back(found.source.format);
    parts.format = fmt::to_string(fmt::join(formats, ", "));

    for (const FoundSource& found : sources[Role::MappingSystem])
        readMappingSystem(found, request, !sources[Role::Signals].empty(), parts);
    if (!sources[Role::Mesh].empty())
        readMeshes(sources[Role::Mesh], request.reading, parts);
    for (const FoundSource& found : sources[Role::Electrodes]) {
        found.contents->naming([&] {
            parts.electrodes = readElectrodeTable(found.source.path, parts.study.warnings);
        });
        parts.electrodesFrom = found.given;
        parts.electrodesFromTable = true;
    }
    if (!sources[Role::Signals].empty())
        readSignals(sources[Role::Signals], request.reading, parts);
    return parts;
}

Mesh importMesh(const Path& path, std::vector<std::string>& warnings) {
    ImportParts parts = readImportParts({.mesh = path});
    Study study{.meshes = {std::ranges::max(parts.study.meshes, {}, surfaceAreaMm2)}};
    withFileContext(path, [&] {
        repairMeshes(study, parts.meshesFromMappingSystem ? std::optional(LengthUnit::Millimetre)
                                                          : std::nullopt);
    });
    separateChambers(study);
    std::ranges::move(study.warnings, std::back_inserter(warnings));
    return std::move(study.meshes.front());
}

} // namespace atrialab
