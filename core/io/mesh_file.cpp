#include "io/mesh_file.h"

#include "io/obj.h"
#include "io/text.h"
#include "polydata/polydata.h"

#include <vtkGenericDataObjectReader.h>
#include <vtkGeometryFilter.h>
#include <vtkLogger.h>
#include <vtkPLYReader.h>
#include <vtkPolyData.h>
#include <vtkSTLReader.h>
#include <vtkStringOutputWindow.h>
#include <vtkXMLPolyDataReader.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <cstring>
#include <sstream>

namespace atrialab {
namespace {

constexpr std::size_t sniffedBytes = 4096;

bool holds(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

bool isWholeBinaryStl(const Path& path) {
    const std::string head = readBytes(path, 84);
    std::uint32_t triangleCount = 0;
    if (head.size() == 84)
        std::memcpy(&triangleCount, head.data() + 80, sizeof triangleCount);
    return triangleCount > 0 && std::filesystem::file_size(path) == 84 + 50ULL * triangleCount;
}

/// VTK's PLY reader trusts the header's counts, and reads on past the end of a cut-off file.
bool plyHoldsItsElements(const std::string& bytes) {
    const std::size_t headerEnd = bytes.find("end_header");
    if (headerEnd == std::string::npos)
        return false;
    const std::map<std::string_view, double> widths{
        {"char", 1},   {"uchar", 1}, {"int8", 1},   {"uint8", 1},  {"short", 2},
        {"ushort", 2}, {"int16", 2}, {"uint16", 2}, {"double", 8}, {"float64", 8}};
    const bool ascii = holds(bytes.substr(0, headerEnd), "format ascii");
    const auto sizeOf = [&](std::string_view type) {
        return ascii ? 1 : (widths.contains(type) ? widths.at(type) : 4);
    };
    double count = 0;
    double needed = 0; // Words or bytes, if every face is a triangle.
    std::istringstream header(bytes.substr(0, headerEnd));
    for (std::string line; std::getline(header, line);) {
        const auto words = wordsOf(line);
        if (words.size() == 3 && words[0] == "element")
            count = parseNumber(words[2]).value_or(0);
        else if (words.size() == 3 && words[0] == "property")
            needed += count * sizeOf(words[1]);
        else if (words.size() == 5 && words[0] == "property")
            needed += count * (sizeOf(words[2]) +
                               (words[4].starts_with("vertex_ind") ? 3 * sizeOf(words[3]) : 0));
    }
    const std::string_view body =
        std::string_view(bytes).substr(std::min(bytes.find('\n', headerEnd), bytes.size() - 1) + 1);
    return static_cast<double>(ascii ? wordsOf(body).size() : body.size()) >= needed;
}

template <typename Reader>
Mesh readWithVtk(const Path& path) {
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    const vtkNew<vtkStringOutputWindow> complaints;
    vtkOutputWindow::SetInstance(complaints);
    const vtkNew<Reader> reader;
    reader->SetFileName(path.c_str());
    if constexpr (std::is_same_v<Reader, vtkPLYReader>)
        reader->SetDuplicatePointsForFaceTexture(false);
    reader->Update();
    vtkDataObject* data = reader->GetOutputDataObject(0);
    // Some readers report missing data only as a warning.
    const std::string said = complaints->GetOutput();
    if (data == nullptr || holds(said, "ERROR") || holds(said, "Error reading"))
        throw Error("the mesh is damaged or cut off; export it again");
    if (auto* surface = vtkPolyData::SafeDownCast(data))
        return toMesh(*surface);
    const vtkNew<vtkGeometryFilter> outside;
    outside->SetInputData(data);
    outside->MergingOff();
    outside->Update();
    return toMesh(*outside->GetOutput());
}

Mesh readAs(const std::string& format, const Path& path) {
    if (format == "obj")
        return readObj(path);
    if (format == "vtk")
        return readWithVtk<vtkGenericDataObjectReader>(path);
    if (format == "vtp")
        return readWithVtk<vtkXMLPolyDataReader>(path);
    if (format == "vtu")
        return readWithVtk<vtkXMLUnstructuredGridReader>(path);
    if (format == "ply" && plyHoldsItsElements(readBytes(path)))
        return readWithVtk<vtkPLYReader>(path);
    if (format == "stl" && (isWholeBinaryStl(path) || holds(readBytes(path), "endsolid")))
        return readWithVtk<vtkSTLReader>(path);
    throw Error("the mesh is cut off: it holds less than it announces; export it again");
}

} // namespace

std::optional<std::string> meshFormatOf(const Path& path) {
    const std::string start = "\n" + readText(path, sniffedBytes);
    const std::string extension = keyOf(path.extension().string());
    if (start.starts_with("\n# vtk DataFile"))
        return "vtk";
    if (holds(start, "<VTKFile"))
        return holds(start, "UnstructuredGrid") ? "vtu" : "vtp";
    if (start.starts_with("\nply\n"))
        return "ply";
    if (isWholeBinaryStl(path) || holds(start, "facet normal") || extension == "stl")
        return "stl";
    if (holds(start, "\nv ") || extension == "obj")
        return "obj";
    return std::nullopt;
}

Mesh readMesh(const Path& path) {
    return concerning(path, [&] {
        const auto format = meshFormatOf(path);
        if (!format)
            throw Error("this is not a mesh; give an OBJ, VTK, VTP, VTU, STL or PLY file");
        Mesh mesh = readAs(*format, path);
        mesh.name = "Atrium"; // File names often name the patient.
        checkMesh(mesh);
        return mesh;
    });
}

void checkMesh(const Mesh& mesh) {
    if (mesh.triangles.empty())
        throw Error("the mesh has {} vertices but no triangles; it may be cut off",
                    mesh.vertexCount());
    if (!std::ranges::all_of(mesh.vertices, [](const Vec3& vertex) { return vertex.allFinite(); }))
        throw Error("a vertex of the mesh has a coordinate that is not a number");
    for (Index face = 0; face < mesh.triangleCount(); ++face)
        for (const int vertex : mesh.triangles[face])
            if (vertex < 0 || vertex >= mesh.vertexCount())
                throw Error("triangle {} uses a vertex that is not among the mesh's {}", face + 1,
                            mesh.vertexCount());
}

} // namespace atrialab
