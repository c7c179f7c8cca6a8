#include "io/meshes/vtk_files.h"

#include "io/meshes/announced_counts.h"
#include "io/meshes/vtk_arrays.h"
#include "io/origin_note.h"
#include "io/read_options.h"
#include "io/text/text_stream.h"
#include "polydata/polydata.h"

#include <vtkCellArray.h>
#include <vtkCellType.h>
#include <vtkFloatArray.h>
#include <vtkGenericDataObjectReader.h>
#include <vtkGeometryFilter.h>
#include <vtkLogger.h>
#include <vtkPLYReader.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkSTLReader.h>
#include <vtkStaticPointLocator.h>
#include <vtkStringArray.h>
#include <vtkStringOutputWindow.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLPolyDataReader.h>
#include <vtkXMLPolyDataWriter.h>
#include <vtkXMLUnstructuredGridReader.h>

namespace atrialab {
namespace {

constexpr std::array vtpMapArrays{
    std::pair{"", &SurfaceMap::values}, std::pair{" lower", &SurfaceMap::lower},
    std::pair{" upper", &SurfaceMap::upper}, std::pair{" support", &SurfaceMap::support}};

[[noreturn]] void refuseDamagedMesh() {
    throw Error("the mesh is damaged or cut off; export it again");
}

template <typename Reader>
vtkSmartPointer<vtkDataSet> readDataSet(const Path& path) {
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    const vtkNew<vtkStringOutputWindow> complaints;
    vtkOutputWindow::SetInstance(complaints);
    const vtkNew<Reader> reader;
    reader->SetFileName(path.c_str());
    if constexpr (std::is_same_v<Reader, vtkPLYReader>)
        reader->SetDuplicatePointsForFaceTexture(false);
    if constexpr (std::is_same_v<Reader, vtkGenericDataObjectReader>) {
        reader->ReadAllScalarsOn();
        reader->ReadAllFieldsOn();
    }
    reader->Update();
    auto* data = vtkDataSet::SafeDownCast(reader->GetOutputDataObject(0));
    // Some readers report missing data only as a warning.
    const std::string said = complaints->GetOutput();
    if (data == nullptr || holds(said, "ERROR") || holds(said, "Error reading"))
        refuseDamagedMesh();
    return data;
}

/// VTK's filters follow offsets and corners without looking.
void checkVtkCells(vtkCellArray* cells, vtkIdType pointCount) {
    if (cells == nullptr || cells->GetNumberOfCells() <= 0)
        return;
    const double* corners = cells->GetConnectivityArray()->GetRange(0);
    if (!cells->IsValid() || corners[0] < 0 || corners[1] >= static_cast<double>(pointCount))
        throw Error(
            "a cell uses a vertex that is not among the mesh's {}; the file is damaged or cut off",
            pointCount);
}

std::vector<Vec3> nodesOf(vtkDataSet& data) {
    std::vector<Vec3> nodes(data.GetNumberOfPoints());
    for (std::size_t node = 0; node < nodes.size(); ++node)
        data.GetPoint(static_cast<vtkIdType>(node), nodes[node].data());
    return nodes;
}

/// With every node kept, where VTK's filter for structured grids drops the inner ones or crashes.
/// Solids share the nodes that a parallel solver wrote once for each piece, or the cuts would count
/// as surface.
vtkSmartPointer<vtkDataSet> asOneGrid(vtkDataSet& data) {
    const std::vector<Vec3> nodes = nodesOf(data);
    bool hasPolyhedra = false;
    for (vtkIdType cell = 0; cell < data.GetNumberOfCells(); ++cell)
        hasPolyhedra = hasPolyhedra || data.GetCellType(cell) == VTK_POLYHEDRON;
    if (hasPolyhedra || !std::ranges::all_of(nodes, &Vec3::allFinite))
        return &data;
    const vtkNew<vtkPoints> points;
    points->SetDataTypeToDouble();
    std::map<std::array<double, 3>, vtkIdType> firstAt;
    std::vector<vtkIdType> shared;
    shared.reserve(nodes.size());
    for (const Vec3& node : nodes)
        shared.push_back(
            firstAt
                .try_emplace({node.x(), node.y(), node.z()}, points->InsertNextPoint(node.data()))
                .first->second);
    auto grid = vtkSmartPointer<vtkUnstructuredGrid>::New();
    grid->SetPoints(points);
    const vtkNew<vtkIdList> corners;
    for (vtkIdType cell = 0; cell < data.GetNumberOfCells(); ++cell) {
        data.GetCellPoints(cell, corners);
        const int type = data.GetCellType(cell);
        if (type >= VTK_TETRA && type != VTK_QUADRATIC_TRIANGLE && type != VTK_QUADRATIC_QUAD)
            for (vtkIdType& corner : *corners)
                corner = shared[corner];
        grid->InsertNextCell(type, corners);
    }
    return grid;
}

/// The filter numbers the nodes of curved cells anew, but values for each node follow the file.
void restoreNodeOrder(Mesh& mesh, vtkDataSet& data) {
    std::vector<Vec3> nodes = nodesOf(data);
    if (mesh.vertices == nodes || mesh.triangles.empty() ||
        !std::ranges::all_of(nodes, &Vec3::allFinite))
        return;
    const vtkNew<vtkStaticPointLocator> locator;
    locator->SetDataSet(toPolyData({.vertices = nodes}));
    locator->BuildLocator();
    for (Triangle& triangle : mesh.triangles)
        for (int& corner : triangle)
            corner = static_cast<int>(locator->FindClosestPoint(mesh.vertices.at(corner).data()));
    mesh.vertices = std::move(nodes);
}

Mesh surfaceOfDataSet(vtkDataSet& data) {
    if (auto* surface = vtkPolyData::SafeDownCast(&data)) {
        for (vtkCellArray* cells :
             {surface->GetVerts(), surface->GetLines(), surface->GetPolys(), surface->GetStrips()})
            checkVtkCells(cells, data.GetNumberOfPoints());
        return toMesh(*surface);
    }
    if (auto* grid = vtkUnstructuredGrid::SafeDownCast(&data)) {
        if (grid->GetNumberOfCells() > 0 && grid->GetCellTypesArray() == nullptr)
            refuseDamagedMesh();
        checkVtkCells(grid->GetCells(), data.GetNumberOfPoints());
        if (grid->GetNumberOfCells() > 0 && grid->IsHomogeneous() != 0 &&
            grid->GetCellType(0) == VTK_TRIANGLE) {
            const vtkNew<vtkPolyData> triangles;
            triangles->SetPoints(grid->GetPoints());
            triangles->SetPolys(grid->GetCells());
            return toMesh(*triangles);
        }
    }
    const vtkNew<vtkGeometryFilter> outside;
    outside->SetInputData(asOneGrid(data));
    outside->MergingOff();
    outside->Update();
    Mesh mesh = toMesh(*outside->GetOutput());
    restoreNodeOrder(mesh, data);
    // The filter's threads give them in another order at each run, and a map depends on it.
    std::ranges::sort(mesh.triangles);
    return mesh;
}

std::string fieldText(vtkDataSet& data, const std::string& name) {
    auto* texts = vtkStringArray::SafeDownCast(data.GetFieldData()->GetAbstractArray(name.c_str()));
    return texts != nullptr && texts->GetNumberOfValues() > 0 ? texts->GetValue(0) : "";
}

Origin fieldOrigin(vtkDataSet& data, const std::string& name) {
    return originNotedIn("origin " + fieldText(data, name)).value_or(Origin::Measured);
}

/// [frame, node]; empty if there is no such array.
Frames pointFrames(vtkDataSet& data, const std::string& name) {
    auto* array = vtkFloatArray::SafeDownCast(data.GetPointData()->GetArray(name.c_str()));
    if (array == nullptr || array->GetNumberOfTuples() != data.GetNumberOfPoints())
        return {};
    return Eigen::Map<const Eigen::MatrixXf>(array->GetPointer(0), array->GetNumberOfComponents(),
                                             array->GetNumberOfTuples());
}

std::vector<SurfaceMap> mapsOfDataSet(vtkDataSet& data, const Mesh& mesh) {
    std::vector<SurfaceMap> maps;
    for (int index = 0; index < data.GetPointData()->GetNumberOfArrays(); ++index) {
        const char* given = data.GetPointData()->GetArrayName(index);
        const std::string name = given != nullptr ? given : "";
        const double rateHz = parseNumber(fieldText(data, name + " rate_hz")).value_or(0);
        SurfaceMap map{
            .name = name,
            .mesh = mesh,
            .chamber = mesh.name,
            .timeline = {rateHz, parseNumber(fieldText(data, name + " start_s")).value_or(0)},
            .unit = fieldText(data, name + " unit"),
            .origin = fieldOrigin(data, name + " origin"),
            .sourceOrigin = fieldOrigin(data, name + " source_origin")};
        for (const auto& [suffix, member] : vtpMapArrays)
            if (Frames frames = rateHz > 0 ? pointFrames(data, name + suffix) : Frames();
                member == &SurfaceMap::values || frames.rows() == map.frameCount())
                map.*member = std::move(frames);
        if (map.values.cols() == mesh.vertexCount() && map.frameCount() > 0)
            maps.push_back(std::move(map));
    }
    return maps;
}

/// Those that are no part of a map.
void addArraysOfDataSet(vtkDataSet& data, Study& study) {
    Mesh& mesh = study.meshes.front();
    const std::vector<std::string> vectors =
        takeVtkArrays(data, mesh, [&](const std::string& name) {
            return std::ranges::none_of(study.maps, [&](const SurfaceMap& map) {
                return std::ranges::any_of(
                    vtpMapArrays, [&](const auto& part) { return name == map.name + part.first; });
            });
        });
    for (MeshArray& array : mesh.arrays)
        array.unit = fieldText(data, array.name + " unit");
    if (!vectors.empty())
        study.warnings.push_back(fmt::format(
            "These arrays of the mesh have several numbers for each place, and were not read: {}.",
            fmt::join(vectors, ", ")));
}

void addFieldText(vtkDataSet& data, const std::string& name, const std::string& text) {
    const vtkNew<vtkStringArray> array;
    array->SetName(name.c_str());
    array->InsertNextValue(text);
    data.GetFieldData()->AddArray(array);
}

void addMapToDataSet(vtkDataSet& data, const SurfaceMap& map) {
    for (const auto& [suffix, member] : vtpMapArrays) {
        const Frames& frames = map.*member;
        if (frames.size() == 0)
            continue;
        const vtkNew<vtkFloatArray> array;
        array->SetName((map.name + suffix).c_str());
        array->SetNumberOfComponents(static_cast<int>(frames.rows()));
        array->SetNumberOfTuples(frames.cols());
        Eigen::Map<Eigen::MatrixXf>(array->GetPointer(0), frames.rows(), frames.cols()) = frames;
        data.GetPointData()->AddArray(array);
    }
    addFieldText(data, map.name + " origin", nameOf(map.origin));
    addFieldText(data, map.name + " source_origin", nameOf(map.sourceOrigin));
    addFieldText(data, map.name + " unit", map.unit);
    addFieldText(data, map.name + " rate_hz", fmt::to_string(map.timeline.rateHz));
    addFieldText(data, map.name + " start_s", fmt::to_string(map.timeline.startS));
}

} // namespace

Study readWithVtk(const std::string& format, const Path& path) {
    checkAnnouncedCounts(format, readBytes(path));
    const std::map<std::string, vtkSmartPointer<vtkDataSet> (*)(const Path&)> readers{
        {"vtk", readDataSet<vtkGenericDataObjectReader>},
        {"vtp", readDataSet<vtkXMLPolyDataReader>},
        {"vtu", readDataSet<vtkXMLUnstructuredGridReader>},
        {"ply", readDataSet<vtkPLYReader>},
        {"stl", readDataSet<vtkSTLReader>}};
    const vtkSmartPointer<vtkDataSet> data = readers.at(format)(path);
    Mesh mesh = surfaceOfDataSet(*data);
    mesh.name = taggedWithOrigin(defaultMeshName, fieldOrigin(*data, "origin"));
    Study study{.meshes = {mesh}, .maps = mapsOfDataSet(*data, mesh)};
    if (format.starts_with("vt"))
        addArraysOfDataSet(*data, study);
    return study;
}

void writeVtp(const Path& path, const Mesh& mesh, Origin origin,
              const std::vector<const SurfaceMap*>& maps) {
    const vtkSmartPointer<vtkPolyData> surface = toPolyData(mesh);
    addFieldText(*surface, "origin", nameOf(origin));
    for (const auto& [name, unit, values] : mesh.arrays) {
        const vtkNew<vtkFloatArray> array;
        array->SetName(name.c_str());
        array->SetNumberOfTuples(values.size());
        std::ranges::copy(values, array->GetPointer(0));
        surface->GetPointData()->AddArray(array);
        addFieldText(*surface, name + " unit", unit);
    }
    std::string notes = originNote(origin);
    for (const SurfaceMap* map : maps) {
        addMapToDataSet(*surface, *map);
        notes += "; map: " + map->originInWords();
    }
    const vtkNew<vtkXMLPolyDataWriter> writer;
    writer->SetInputData(surface);
    writer->WriteToOutputStringOn();
    if (writer->Write() == 0)
        throw Error("{}: cannot be written", path.string());
    // Field data is encoded, so a comment tells whoever reads the file as text.
    std::string text = writer->GetOutputString();
    text.insert(text.find("<PolyData"), fmt::format("<!-- AtriaLab, in mm; {} -->\n  ", notes));
    writeText(path, text);
}

} // namespace atrialab
