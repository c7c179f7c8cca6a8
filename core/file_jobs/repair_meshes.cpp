#include "file_jobs/repair_meshes.h"

#include "geometry/measures.h"
#include "geometry/vertex_locator.h"
#include "io/channel_names.h"
#include "io/origin_note.h"
#include "io/tables/electrode_table.h"
#include "mapping/conditioning/contact.h"

namespace atrialab {
namespace {

void repairMesh(Study& study, Mesh& mesh, std::optional<LengthUnit> givenUnit) {
    const Index givenVertices = mesh.vertexCount();
    if (const LengthUnit unit = givenUnit.value_or(likelyUnitOf(mesh));
        unit != LengthUnit::Millimetre) {
        study.warnings.push_back(
            fmt::format("Mesh '{}' is {:.6g} units wide, and was scaled from {} to mm{}.",
                        mesh.name, extentOf(mesh).maxCoeff(), nameOf(unit),
                        givenUnit ? "" : "; if that is not its unit, give --mesh-unit"));
        for (Vec3& vertex : mesh.vertices)
            vertex *= millimetresIn(unit);
    }
    CleanMesh clean = cleanUp(mesh);
    if (!(surfaceAreaMm2(clean.mesh) > 0))
        throw Error("the mesh '{}' has no area: all its triangles are collapsed", mesh.name);
    clean.mesh.arrays = std::move(mesh.arrays);
    for (MeshArray& array : clean.mesh.arrays)
        array.values = array.values(clean.sourceVertices).eval();
    mesh = std::move(clean.mesh);
    std::ranges::move(clean.repairs, std::back_inserter(study.warnings));
    for (SurfaceMap& map : study.maps) {
        if (map.chamber != mesh.name || map.mesh.vertexCount() != givenVertices)
            continue;
        map.mesh = mesh;
        for (Frames* frames : {&map.values, &map.lower, &map.upper, &map.support})
            if (frames->size() > 0)
                *frames = Frames((*frames)(Eigen::indexing::all, clean.sourceVertices));
    }
}

/// Whether the electrodes need more than one of the parts, as in a case of both atria.
bool electrodesSpan(const std::vector<Mesh>& parts, const Recording& recording) {
    const std::vector<Electrode> electrodes = electrodesOf(recording);
    Eigen::ArrayXd touching = Eigen::ArrayXd::Zero(std::ssize(parts));
    double touchingAny = 0;
    const std::vector<VertexLocator> locators(parts.begin(), parts.end());
    for (std::size_t index = 0; index < electrodes.size(); index += electrodes.size() / 64 + 1) {
        const std::vector<Vec3>& positions = electrodes[index].path.positions();
        for (std::size_t entry = 0; entry < positions.size(); entry += positions.size() / 8 + 1) {
            const double before = touching.sum();
            for (Index part = 0; part < touching.size(); ++part)
                touching[part] +=
                    locators[part].distanceMm(positions[entry]) <= contactLimitMm ? 1 : 0;
            touchingAny += touching.sum() > before ? 1 : 0;
        }
    }
    return touching.maxCoeff() < 0.9 * touchingAny;
}

} // namespace

void repairMeshes(Study& study, std::optional<LengthUnit> unit) {
    for (Mesh& mesh : study.meshes)
        repairMesh(study, mesh, unit);
}

void separateChambers(Study& study) {
    for (std::size_t index = 0, count = study.meshes.size(); index < count; ++index) {
        const std::string name = study.meshes[index].name;
        std::vector<Mesh> parts = separateParts(study.meshes[index]);
        if (parts.size() == 1)
            continue;
        const bool mapped =
            std::ranges::count(study.maps, name, &SurfaceMap::chamber) > 0 ||
            (!study.recordings.empty() && electrodesSpan(parts, study.recordings.front()));
        study.warnings.push_back(
            fmt::format("Mesh '{}' has {} separate parts{}.", name, parts.size(),
                        mapped ? "" : ", which became a mesh each; the largest keeps the name"));
        if (mapped)
            continue;
        study.meshes[index] = std::move(parts[0]);
        for (std::size_t part = 1; part < parts.size(); ++part) {
            parts[part].name = unusedName(study.meshes, fmt::format("{} part {}", name, part + 1));
            study.meshes.push_back(std::move(parts[part]));
        }
    }
}

bool mapVertexChannels(Study& study) {
    if (study.recordings.empty() || hasPositions(study.recordings.front()))
        return false;
    const Recording& recording = study.recordings.front();
    const auto mesh =
        std::ranges::find(study.meshes, std::ssize(recording.channels), &Mesh::vertexCount);
    if (mesh == study.meshes.end())
        return false;
    SurfaceMap map{.name = "measured",
                   .mesh = *mesh,
                   .chamber = mesh->name,
                   .timeline = recording.timeline,
                   .unit = recording.channels.front().unit,
                   .signalType = recording.channels.front().type,
                   .origin = recording.origin,
                   .sourceOrigin =
                       recording.origin == Origin::Imputed ? Origin::Measured : recording.origin,
                   .provenance = recording.provenance,
                   .values = Frames(recording.sampleCount(), mesh->vertexCount())};
    for (Index node = 0; node < mesh->vertexCount(); ++node)
        map.values.col(node) = recording.channels[node].samples;
    if (!map.values.array().isFinite().any())
        throw Error("every cell of the signals is blank");
    if (std::string name = recording.channels.front().name;
        takeOriginTag(name) == Origin::Synthetic)
        map.sourceOrigin = Origin::Synthetic;
    study.maps.push_back(std::move(map));
    study.recordings.erase(study.recordings.begin());
    return true;
}

} // namespace atrialab
