#include "io/meshes/opencarp_writer.h"

#include "io/text.h"
#include "io/text/encoding.h"

#include <set>

namespace atrialab {
namespace {

const MeshArray* elementTagsOf(const Mesh& mesh) {
    static const std::set<std::string> names{"elemtag", "elemtags", "tag",     "tags",
                                             "region",  "regions",  "regionid"};
    for (const MeshArray& array : mesh.arrays)
        if (const auto values = array.values.array();
            names.contains(keyOf(array.name)) &&
            (values.isNaN() || (values == values.round() && values.abs() < 1e9F)).all())
            return &array;
    return nullptr;
}

/// The one that two corners share, or else the first's.
long tagOfTriangle(const MeshArray* tags, const Triangle& corners) {
    if (tags == nullptr)
        return 0;
    const float tag =
        tags->values[corners[tags->values[corners[1]] == tags->values[corners[2]] ? 1 : 0]];
    return std::isnan(tag) ? 0 : std::lround(tag);
}

} // namespace

std::vector<Path> openCarpOutputsOf(const Path& path) {
    std::vector<Path> outputs;
    for (const char* extension : {"pts", "elem", "lon"})
        outputs.push_back(Path(path).replace_extension(extension));
    if (keyOf(path.extension().string()) == "igb")
        outputs.push_back(path);
    return outputs;
}

void writeOpenCarpMesh(const Path& path, const Mesh& mesh) {
    std::string points = fmt::format("{}\n", mesh.vertexCount());
    for (const Vec3& vertex : mesh.vertices)
        points += fmt::format("{:.4f} {:.4f} {:.4f}\n", 1000 * vertex.x(), 1000 * vertex.y(),
                              1000 * vertex.z());
    std::string elements = fmt::format("{}\n", mesh.triangleCount());
    std::string fibres = "1\n";
    const MeshArray* tags = elementTagsOf(mesh);
    for (const Triangle& corners : mesh.triangles) {
        elements +=
            fmt::format("Tr {} {}\n", fmt::join(corners, " "), tagOfTriangle(tags, corners));
        const Vec3 along = (mesh.vertices[corners[1]] - mesh.vertices[corners[0]]).normalized();
        fibres += fmt::format("{:.6f} {:.6f} {:.6f}\n", along.x(), along.y(), along.z());
    }
    const std::vector<Path> outputs = openCarpOutputsOf(path);
    writeText(outputs[0], points);
    writeText(outputs[1], elements);
    writeText(outputs[2], fibres);
}

void writeIgb(const Path& path, const SurfaceMap& map) {
    constexpr std::size_t headerBytes = 1024;
    std::string unit = inAscii(map.unit).substr(0, 30);
    std::ranges::replace(unit, ' ', '_');
    const double stepMs = 1000 / map.timeline.rateHz;
    std::string header =
        fmt::format("x:{} y:1 z:1 t:{} type:float systeme:little_endian\r\norg_t:{:.12g} "
                    "inc_t:{:.12g} dim_t:{:.12g}\r\nunites_x:um unites_y:um unites_z:um "
                    "unites_t:ms unites:{}\r\nfacteur:1 zero:0\r\n#origin:{}\r\n",
                    map.values.cols(), map.frameCount(), 1000 * map.timeline.startS, stepMs,
                    stepMs * static_cast<double>(map.frameCount() - 1),
                    unit.empty() ? "a.u." : unit, nameOf(map.origin));
    header.resize(headerBytes - 3, ' ');
    writePieces(path, [&](const ByteSink& write) {
        write(header + "\r\n\f");
        write(
            {reinterpret_cast<const char*>(map.values.data()), sizeof(float) * map.values.size()});
    });
}

} // namespace atrialab
