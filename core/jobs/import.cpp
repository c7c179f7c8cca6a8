#include "jobs/import.h"

#include "base/version.h"
#include "geometry/clean_up.h"
#include "geometry/measures.h"
#include "io/ensite.h"
#include "io/formats.h"
#include "io/mesh_file.h"
#include "io/plain_tables.h"
#include "io/text.h"
#include "mapping/contact.h"
#include "signal/quality.h"

#include <regex>

namespace atrialab {
namespace {

/// Moves each of `paths` to the request's field for its kind, and returns the export if any.
Path sortPaths(ImportRequest& request) {
    Path vendorExport;
    for (const Path& path : request.paths) {
        const std::string format = formatOf(path);
        if (format == studyFormatName)
            throw Error("{}: this is an HDF5 file; a study needs no import", path.string());
        Path& slot = format == "ensite"       ? vendorExport
                     : format == "signals"    ? request.signalTable
                     : format == "electrodes" ? request.electrodeTable
                                              : request.mesh;
        if (format == "ensite" && !slot.empty() && slot.parent_path() == path.parent_path())
            slot = std::filesystem::absolute(path).parent_path(); // Several files of one export.
        else if (!slot.empty())
            throw Error("{}: {} is already given for the same purpose; give one of each",
                        path.string(), slot.string());
        else
            slot = path;
    }
    return vendorExport;
}

/// Returns each remaining vertex's former number.
std::vector<int> repair(Mesh& mesh, std::vector<std::string>& warnings) {
    CleanMesh clean = cleanUp(mesh);
    if (!(surfaceAreaMm2(clean.mesh) > 0))
        throw Error("the mesh '{}' has no area: all its triangles are collapsed", mesh.name);
    mesh = std::move(clean.mesh);
    std::ranges::move(clean.repairs, std::back_inserter(warnings));
    return clean.sourceVertices;
}

void warnOfOddSize(Study& study) {
    const double areaMm2 = surfaceAreaMm2(std::ranges::max(study.meshes, {}, surfaceAreaMm2));
    if (areaMm2 < 300 || areaMm2 > 3e5)
        study.warnings.push_back(
            fmt::format("The mesh has an area of {:.3g} mm², and an atrium about 10,000; its "
                        "coordinates may not be in millimetres.",
                        areaMm2));
}

bool hasPositions(const Recording& recording) {
    return std::ranges::any_of(recording.channels,
                               [](const Channel& channel) { return !channel.electrode.empty(); });
}

void attachElectrodes(Recording& recording, const Path& table, std::vector<std::string>& warnings) {
    static const std::regex leadName("(ecg)?(i|ii|iii|avr|avl|avf|v[1-6])?");
    std::map<std::string, ElectrodePath> paths = readElectrodeTable(table);
    for (Channel& channel : recording.channels) {
        const std::string key = keyOf(channel.name);
        if (auto path = paths.extract(channel.name))
            channel.electrode = std::move(path.mapped());
        else if (!key.empty() && std::regex_match(key, leadName))
            channel.type = SignalType::Surface;
    }
    if (!hasPositions(recording))
        throw Error("{}: no electrode is named as a signal is, so the signals have no positions; "
                    "the first electrode is '{}' and the first signal '{}'",
                    table.string(), paths.begin()->first, recording.channels.front().name);
    if (!paths.empty())
        warnings.push_back(fmt::format("{} electrodes have no signal, such as '{}'.", paths.size(),
                                       paths.begin()->first));
}

void setSignalType(Recording& recording, const ImportRequest& request,
                   std::vector<std::string>& warnings) {
    const SignalType type = request.signalType ? *request.signalType : guessSignalType(recording);
    if (!request.signalType)
        warnings.push_back(
            fmt::format("The signals look like the type '{}' and were taken as that; "
                        "if they are not, import again with --signal-type.",
                        nameOf(type)));
    for (Channel& channel : recording.channels)
        if (channel.type != SignalType::Surface)
            channel.type = type;
}

SurfaceMap mapOfColumns(const Recording& recording, const Mesh& mesh,
                        const std::vector<int>& columns) {
    SurfaceMap map{.name = "measured",
                   .mesh = mesh,
                   .chamber = mesh.name,
                   .timeline = recording.timeline,
                   .unit = recording.channels.front().unit,
                   .signalType = recording.channels.front().type,
                   .origin = recording.origin,
                   .sourceOrigin = recording.origin,
                   .provenance = recording.provenance};
    map.values.resize(recording.sampleCount(), mesh.vertexCount());
    for (Index node = 0; node < mesh.vertexCount(); ++node)
        map.values.col(node) = recording.channels[columns[node]].samples;
    if (!map.values.array().isFinite().any())
        throw Error("every cell of the signals is blank");
    return map;
}

void requireAllParts(const Study& study, const ImportRequest& request, const Path& vendorExport) {
    const bool placed = std::ranges::any_of(study.recordings, hasPositions);
    if (!vendorExport.empty() && (study.meshes.empty() || !placed))
        throw Error(
            "{}: a map needs the geometry, the waveforms and their electrodes' positions. {}",
            vendorExport.string(),
            study.warnings.empty() ? "No waveform's electrodes are among the positions."
                                   : fmt::to_string(fmt::join(study.warnings, " ")));
    if (study.meshes.empty())
        throw Error("{}: the signals need a mesh to lie on; give one with --mesh",
                    request.signalTable.string());
}

} // namespace

Study importStudy(ImportRequest request) {
    const Path vendorExport = sortPaths(request);
    if (vendorExport.empty() && request.signalTable.empty())
        throw Error(
            "there are no signals to import; give an export's folder, or a table with --signals");
    Study study = vendorExport.empty() ? Study() : readEnsiteExport(vendorExport);
    if (!request.mesh.empty())
        study.meshes = {readMesh(request.mesh)};
    if (!request.signalTable.empty())
        study.recordings = {readSignalTable(request.signalTable, request.rateHz)};
    if (!request.electrodeTable.empty() && !study.recordings.empty())
        attachElectrodes(study.recordings.front(), request.electrodeTable, study.warnings);
    requireAllParts(study, request, vendorExport);

    const Path& source = request.signalTable.empty() ? vendorExport : request.signalTable;
    Recording& first = study.recordings.front();
    const bool columnPerVertex = !hasPositions(first) && vendorExport.empty();
    if (columnPerVertex && std::ssize(first.channels) != study.meshes.front().vertexCount())
        throw Error(
            "{}: the signals have no positions: give the electrodes with --electrodes. Without "
            "them, each of the mesh's {} vertices needs a column, and there are {}",
            source.string(), study.meshes.front().vertexCount(), first.channels.size());
    if (first.timeline.rateHz < 10)
        throw Error(
            "{}: {:.3g} samples a second are too few for an atrial rhythm; if the times are in "
            "milliseconds, name their column 'time_ms'",
            source.string(), first.timeline.rateHz);
    if (!request.signalTable.empty() || request.signalType)
        setSignalType(first, request, study.warnings);
    for (Recording& recording : study.recordings) {
        recording.origin = request.origin;
        recording.provenance = {{"version", programVersion()},
                                {"method", "import"},
                                {"format", request.signalTable.empty() ? "ensite" : "table"}};
        for (Channel& channel : recording.channels)
            channel.unit = request.unit.empty() ? channel.unit : request.unit;
    }

    std::vector<int> keptVertices;
    for (Mesh& mesh : study.meshes)
        keptVertices = repair(mesh, study.warnings);
    warnOfOddSize(study);
    if (columnPerVertex) {
        study.maps = {concerning(
            source, [&] { return mapOfColumns(first, study.meshes.front(), keptVertices); })};
        study.recordings.clear();
    }
    concerning(request.electrodeTable.empty() ? source : request.electrodeTable,
               [&] { placeRecordings(study, request.chamber); });
    return study;
}

void placeRecordings(Study& study, const std::string& chamber) {
    for (Recording& recording : study.recordings)
        if (hasPositions(recording))
            assessContact(recording, chamber.empty() ? nearestChamber(study.meshes, recording)
                                                     : named(study.meshes, chamber, "mesh"));
}

Mesh importMesh(const Path& path, std::vector<std::string>& warnings) {
    Mesh mesh = readMesh(path);
    concerning(path, [&] { repair(mesh, warnings); });
    return mesh;
}

} // namespace atrialab
