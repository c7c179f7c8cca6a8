#include "file_jobs/export.h"

#include "file_jobs/import.h"
#include "file_jobs/repair_meshes.h"
#include "geometry/measures.h"
#include "io/contents.h"
#include "io/meshes/obj.h"
#include "io/meshes/opencarp_writer.h"
#include "io/meshes/vtk_files.h"
#include "io/origin_note.h"
#include "io/signals/edf.h"
#include "io/signals/signal_table.h"
#include "io/signals/units_file.h"
#include "io/signals/wfdb.h"
#include "io/study/study_file.h"
#include "io/tables/electrode_table.h"
#include "io/text.h"
#include "io/vendors/openep.h"
#include "mapping/conditioning/activation_waveforms.h"
#include "mapping/conditioning/contact.h"

#include <set>

namespace atrialab {
namespace {

constexpr const char* madeUpFibresWarning =
    "The .lon file's fibres are placeholders within each triangle, not measured; simulate with "
    "isotropic conductivities, or replace them.";

template <typename Items>
void noteChoice(const Items& items, const std::string& chosen, const char* flag,
                std::vector<std::string>& warnings) {
    std::vector<std::string> others;
    for (const auto& item : items)
        if (item.name != chosen)
            others.push_back(item.name);
    if (!others.empty())
        warnings.push_back(fmt::format("Only '{}' was written; {} chooses another: {}.", chosen,
                                       flag, fmt::join(others, ", ")));
}

void warnOfLostSupport(const SurfaceMap& map, std::vector<std::string>& warnings) {
    if (map.support.size() > 0 && map.supportedShare() < 1)
        warnings.push_back(fmt::format("The data supports {:.0f}% of this map, and the file does "
                                       "not say where; a .vtp file does.",
                                       100 * map.supportedShare()));
}

const SurfaceMap& chosenMap(Study& study, const ExportRequest& request) {
    if (!request.map.empty())
        return named(study.maps, request.map, "map");
    if (study.maps.empty())
        throw Error("this holds no map with a value for each node; impute one, or write the mesh "
                    "alone as .pts");
    const SurfaceMap* measured = findNamed(study.maps, "measured");
    const SurfaceMap& map = measured != nullptr ? *measured : study.maps.back();
    noteChoice(study.maps, map.name, "--map", study.warnings);
    return map;
}

Recording stretchToExport(Recording whole, const TimeRange& range) {
    if (!range.fromS && !range.untilS)
        return whole;
    return readStretch(*paged(std::make_shared<const Recording>(std::move(whole))), range);
}

Recording channelsOfMap(const SurfaceMap& map, std::vector<std::string>& warnings) {
    Recording recording = asRecording(map);
    recording.provenance = map.provenance;
    if (map.origin == Origin::Imputed)
        for (Channel& channel : recording.channels)
            channel.name = taggedWithOrigin(channel.name, map.sourceOrigin);
    warnOfLostSupport(map, warnings);
    return recording;
}

Recording chosenRecording(Study& study, const ExportRequest& request) {
    if (!request.map.empty())
        return channelsOfMap(named(study.maps, request.map, "map"), study.warnings);
    if (!request.recording.empty())
        return std::move(named(study.recordings, request.recording, "recording"));
    if (!study.recordings.empty()) {
        noteChoice(study.recordings, study.recordings.front().name, "--recording", study.warnings);
        return std::move(study.recordings.front());
    }
    if (study.maps.empty())
        throw Error("this holds no signals{}",
                    study.meshes.empty() ? "" : "; a mesh can be written as .vtp or .obj");
    return channelsOfMap(chosenMap(study, request), study.warnings);
}

std::string exportSignals(Study& study, const ExportRequest& request,
                          const std::string& extension) {
    const Recording recording = withFileContext(request.input, [&] {
        return stretchToExport(chosenRecording(study, request), request.range);
    });
    if (!request.electrodeTable.empty() && !hasPositions(recording))
        throw Error("{}: the signals have no electrode positions to write", request.input.string());
    if (extension == "csv")
        writeSignalTable(request.output, recording);
    else if (extension == "edf")
        std::ranges::move(writeEdf(request.output, recording), std::back_inserter(study.warnings));
    else
        writeWfdb(Path(request.output).replace_extension("hea"), recording);
    if (extension == "csv")
        writeUnitsBeside(request.output, recording);
    if (!request.electrodeTable.empty())
        writeElectrodeTable(request.electrodeTable, recording);
    if (!request.eventTable.empty())
        writeEventTable(request.eventTable, recording);
    else if (extension == "csv" && !recording.events.empty())
        study.warnings.push_back(
            fmt::format("{} events were not written; --events names a table for them.",
                        recording.events.size()));
    else if (extension != "edf" && std::ranges::any_of(recording.events, [](const Event& event) {
                 return event.durationS > 0;
             }))
        study.warnings.emplace_back(
            "WFDB's annotations have no duration; EDF+ and --events keep it.");
    std::set<std::string> units;
    for (const Channel& channel : recording.channels)
        units.insert(channel.unit);
    return fmt::format("{} channels of {} samples at {:.6g} Hz in {}, {}, of '{}'",
                       recording.channels.size(), recording.sampleCount(),
                       recording.timeline.rateHz, fmt::join(units, " and "),
                       nameOf(recording.origin), recording.name);
}

const Mesh& chosenMesh(Study& study, const ExportRequest& request) {
    if (!request.map.empty())
        return named(study.maps, request.map, "map").mesh;
    if (!request.mesh.empty())
        return named(study.meshes, request.mesh, "mesh");
    if (study.meshes.empty() && study.maps.empty())
        throw Error("this holds no mesh; signals can be written as .csv, .hea or .edf");
    if (study.meshes.empty())
        return study.maps.back().mesh;
    const Mesh* mesh = &*std::ranges::max_element(study.meshes, {}, surfaceAreaMm2);
    if (!study.recordings.empty() && hasPositions(study.recordings.front())) {
        const Mesh* own = findNamed(study.meshes, study.recordings.front().chamber);
        mesh = own != nullptr ? own : &nearestChamber(study.meshes, study.recordings.front());
    }
    noteChoice(study.meshes, mesh->name, "--mesh", study.warnings);
    return *mesh;
}

/// A mesh has no origin of its own: it is synthetic if its name or the data on it says so.
Origin originOfMesh(const Study& study, std::string name) {
    const bool synthetic =
        std::ranges::count(study.recordings, Origin::Synthetic, &Recording::origin) +
            std::ranges::count(study.maps, Origin::Synthetic, &SurfaceMap::sourceOrigin) >
        0;
    return synthetic ? Origin::Synthetic : takeOriginTag(name);
}

std::string exportMesh(Study& study, const ExportRequest& request, const std::string& extension) {
    const Mesh& mesh = *withFileContext(request.input, [&] { return &chosenMesh(study, request); });
    const Origin origin = originOfMesh(study, mesh.name);
    std::string summary = fmt::format("{} vertices and {} triangles in mm, {}", mesh.vertexCount(),
                                      mesh.triangleCount(), nameOf(origin));
    if (extension == "obj") {
        writeObj(request.output, mesh, origin);
        return summary;
    }
    if (extension != "vtp") {
        writeOpenCarpMesh(request.output, mesh);
        study.warnings.emplace_back(madeUpFibresWarning);
        return fmt::format("{} vertices in µm and {} triangles, {}", mesh.vertexCount(),
                           mesh.triangleCount(), nameOf(origin));
    }
    std::vector<const SurfaceMap*> maps;
    std::vector<std::string> elsewhere;
    for (const SurfaceMap& map : study.maps) {
        if (request.map.empty() ? map.mesh.vertices == mesh.vertices : map.name == request.map) {
            maps.push_back(&map);
            summary += fmt::format("; the map '{}', {}", map.name, map.originInWords());
        } else if (request.map.empty() && map.chamber == mesh.name) {
            elsewhere.push_back(map.name);
        }
    }
    if (!elsewhere.empty())
        study.warnings.push_back(
            fmt::format("These maps have nodes of their own, and --map writes one: {}.",
                        fmt::join(elsewhere, ", ")));
    writeVtp(request.output, mesh, origin, maps);
    return summary;
}

std::string exportIgb(Study& study, const ExportRequest& request) {
    const SurfaceMap map = withFileContext(request.input, [&] {
        const SurfaceMap& whole = chosenMap(study, request);
        return request.range.fromS || request.range.untilS ? stretchOf(whole, request.range)
                                                           : whole;
    });
    writeOpenCarpMesh(request.output, map.mesh);
    writeIgb(request.output, map);
    warnOfLostSupport(map, study.warnings);
    study.warnings.emplace_back(madeUpFibresWarning);
    return fmt::format(
        "{} frames of the map '{}', {}, with its mesh of {} vertices in µm beside it",
        map.frameCount(), map.name, map.originInWords(), map.mesh.vertexCount());
}

/// OpenEP is built around bipoles, so by default a recording that has those is written.
Recording recordingForOpenEp(Study& study, const ExportRequest& request) {
    if (!request.recording.empty())
        return named(study.recordings, request.recording, "recording");
    const auto rank = [](const Recording& recording) {
        return std::ranges::any_of(recording.channels, [](const Channel& channel) {
            return channel.type == SignalType::Bipolar && !channel.onWall.empty();
        });
    };
    const Recording* chosen = nullptr;
    for (const Recording& recording : study.recordings)
        if ((request.mesh.empty() || recording.chamber == request.mesh) &&
            (chosen == nullptr || (rank(recording) && !rank(*chosen))))
            chosen = &recording;
    if (chosen == nullptr)
        return {};
    noteChoice(study.recordings, chosen->name, "--recording", study.warnings);
    return *chosen;
}

std::string exportOpenEp(Study& study, ExportRequest request) {
    if (!request.map.empty())
        throw Error("{}: OpenEP holds a mesh and points, and no map that changes with time; write "
                    "that as .vtp, .igb or .csv",
                    request.output.string());
    const Recording recording = withFileContext(request.input, [&] {
        return stretchToExport(recordingForOpenEp(study, request), request.range);
    });
    if (request.mesh.empty())
        request.mesh = recording.chamber;
    const Mesh& mesh = *withFileContext(request.input, [&] { return &chosenMesh(study, request); });
    const Origin origin = std::max(recording.origin, originOfMesh(study, mesh.name));
    if (!recording.events.empty())
        study.warnings.push_back(
            fmt::format("{} events, such as points' annotations and ablation tags, were not "
                        "written; export --events writes them beside a .csv file.",
                        recording.events.size()));
    if (std::ranges::any_of(study.maps, [](const SurfaceMap& map) { return map.frameCount() > 1; }))
        study.warnings.emplace_back(
            "Maps that change with time were not written; .vtp, .igb and .csv hold them.");
    std::ranges::move(writeOpenEp(request.output, mesh, study.maps, recording, origin),
                      std::back_inserter(study.warnings));
    return fmt::format(
        "OpenEP, the mesh '{}'{}, {}", mesh.name,
        recording.channels.empty() ? "" : fmt::format(" and the points of '{}'", recording.name),
        nameOf(origin));
}

bool namesOpenCarp(const std::string& extension) {
    return extension == "pts" || extension == "elem" || extension == "lon" || extension == "igb";
}

Study importForExport(const ExportRequest& request) {
    return importStudy({.paths = {request.input},
                        .output = request.output,
                        .reading = request.reading,
                        .meshUnit = request.meshUnit,
                        .chamber = request.mesh,
                        .sheet = request.sheet});
}

/// A simulation is read with the mesh in its folder or the one above.
void protectMeshOfSimulation(const ExportRequest& request, const Contents& contents) {
    const Path points = std::filesystem::weakly_canonical(
        std::filesystem::absolute(openCarpOutputsOf(request.output).front()));
    const Path folder =
        std::filesystem::weakly_canonical(std::filesystem::absolute(request.input)).parent_path();
    if (contents.format() == "opencarp" && contents.sources().front().role == Role::Signals &&
        std::filesystem::exists(points) &&
        (points.parent_path() == folder || points.parent_path() == folder.parent_path()))
        throw Error("{}: this may be an input too, as the simulation's mesh, and would be lost; "
                    "choose another output",
                    points.string());
}

void checkExportOutputs(const ExportRequest& request, const std::string& extension,
                        const Contents& contents) {
    std::vector<Path> outputs{request.output};
    if (extension == "hea" || extension == "dat")
        outputs = wfdbOutputsOf(Path(request.output).replace_extension("hea"));
    else if (namesOpenCarp(extension))
        outputs = openCarpOutputsOf(request.output);
    outputs.insert(outputs.end(), {request.electrodeTable, request.eventTable});
    std::erase(outputs, Path());
    if (namesOpenCarp(extension))
        protectMeshOfSimulation(request, contents);
    std::set<Path> places;
    for (const Path& output : outputs) {
        checkOutput(output, {request.input});
        contents.protect(output);
        if (!places.insert(std::filesystem::weakly_canonical(std::filesystem::absolute(output)))
                 .second)
            throw Error("{}: this is given for two outputs", output.string());
    }
}

} // namespace

ExportResult exportData(const ExportRequest& request) {
    const std::string extension = keyOf(request.output.extension().string());
    const bool withMesh = extension == "mat" || extension == "igb";
    const bool asMesh =
        extension == "vtp" || extension == "obj" || (namesOpenCarp(extension) && !withMesh);
    if ((asMesh || extension == "h5") && (request.range.fromS || request.range.untilS))
        throw Error("{}: --from and --until go with signals", request.output.string());
    if (extension == "h5") {
        checkOutput(request.output, {request.input});
        Study study = importForExport(request);
        std::ranges::move(writeStudy(request.output, study), std::back_inserter(study.warnings));
        return {"a study", warningsOf(study)};
    }
    if (!asMesh && !withMesh &&
        !std::set<std::string>{"csv", "hea", "dat", "edf"}.contains(extension))
        throw Error("{}: the extension must be .csv, .hea (WFDB) or .edf for signals, .vtp or .obj "
                    "for a mesh, .pts or .igb for openCARP, .mat for OpenEP, or .h5",
                    request.output.string());
    if ((asMesh || withMesh) && !(request.electrodeTable.empty() && request.eventTable.empty()))
        throw Error("{}: --electrodes and --events go with signals, not with a mesh",
                    request.output.string());
    const Contents contents(request.input);
    checkExportOutputs(request, extension, contents);
    const Role role = contents.sources().front().role;
    const bool imported = role != Role::Study && (withMesh || request.sheet.anyGiven());
    Study study = imported ? importForExport(request) : contents.readAll(request.reading);
    if (role == Role::Study) { // Its warnings were given when it was made.
        study.warnings.clear();
    } else if (asMesh && !imported) {
        if (!study.recordings.empty() && !std::isnan(study.recordings.front().timeline.rateHz))
            mapVertexChannels(study);
        withFileContext(request.input, [&] {
            repairMeshes(study, role == Role::MappingSystem
                                    ? request.meshUnit.value_or(LengthUnit::Millimetre)
                                    : request.meshUnit);
        });
    } else if (!imported) {
        withFileContext(request.input, [&] {
            requireAnswers(questionsAbout(study.recordings, contents.holdsArraysOfOneFile()));
        });
    }
    std::string summary =
        withMesh ? (extension == "mat" ? exportOpenEp(study, request) : exportIgb(study, request))
                 : (asMesh ? exportMesh : exportSignals)(study, request, extension);
    return {std::move(summary), std::move(study.warnings)};
}

} // namespace atrialab
