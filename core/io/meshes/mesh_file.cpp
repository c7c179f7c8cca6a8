#include "io/meshes/mesh_file.h"

#include "io/meshes/announced_counts.h"
#include "io/meshes/obj.h"
#include "io/meshes/vtk_files.h"
#include "io/text/text_stream.h"

namespace atrialab {

std::optional<std::string> meshFormatOf(const Path& path) {
    const std::string start = "\n" + readText(path, 16384);
    const std::string extension = keyOf(path.extension().string());
    if (start.starts_with("\n# vtk DataFile"))
        return "vtk";
    if (holds(start, "<VTKFile"))
        return holds(start, "UnstructuredGrid") ? "vtu" : "vtp";
    if (start.starts_with("\nply\n"))
        return "ply";
    if (isWholeBinaryStl(readBytes(path, 84), std::filesystem::file_size(path)) ||
        holds(start, "facet normal") || extension == "stl")
        return "stl";
    if (holds(start, "\nv ") || extension == "obj")
        return "obj";
    return std::nullopt;
}

Study readMeshFile(const Path& path) {
    return withFileContext(path, [&] {
        const auto format = meshFormatOf(path);
        if (!format)
            throw Error("this is not a mesh; give an OBJ, VTK, VTP, VTU, STL or PLY file");
        Study study =
            format == "obj" ? Study{.meshes = {readObj(path)}} : readWithVtk(*format, path);
        checkMesh(study.meshes.front());
        return study;
    });
}

Mesh readMesh(const Path& path) {
    return std::move(readMeshFile(path).meshes.front());
}

void checkMesh(const Mesh& mesh) {
    if (mesh.triangles.empty())
        throw Error("the mesh has {} vertices but no triangles; it may be cut off",
                    mesh.vertexCount());
    if (!std::ranges::all_of(
            mesh.vertices, [](const Vec3& vertex) { return (vertex.array().abs() < 1e30).all(); }))
        throw Error("a vertex of the mesh has a coordinate that is not a number");
    for (Index face = 0; face < mesh.triangleCount(); ++face)
        for (const int vertex : mesh.triangles[face])
            if (vertex < 0 || vertex >= mesh.vertexCount())
                throw Error("triangle {} uses a vertex that is not among the mesh's {}", face + 1,
                            mesh.vertexCount());
}

} // namespace atrialab
