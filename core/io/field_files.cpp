#include "io/field_files.h"

#include "io/text.h"
#include "io/text/spreadsheet_text.h"
#include "polydata/polydata.h"

#include <pugixml.hpp>
#include <vtkFloatArray.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>
#include <vtkXMLPolyDataWriter.h>

#include <sstream>

namespace atrialab {
namespace {

using FrameVisitor = std::function<void(Index frame, const FieldFrame& shown)>;

/// With NaN for the values that a picture would leave grey.
void forEachFrame(const Field& field, Span frames, const Progress& progress,
                  const FrameVisitor& visit) {
    for (Index frame = frames.first; frame < frames.end; ++frame) {
        progress(static_cast<double>(frame - frames.first) / static_cast<double>(frames.size()),
                 "Writing");
        FieldFrame shown = field.at(frame);
        shown.values = (shown.support >= minimumSupport).select(shown.values, notMeasured);
        visit(frame, shown);
    }
}

std::string columnNameOf(const Field& field) {
    std::string name = field.layer;
    std::ranges::replace(name, '-', '_');
    return name;
}

void writeFieldTable(const Path& path, const Field& field, Span frames, const Progress& progress) {
    writePieces(path, [&](const ByteSink& write) {
        const bool timed = field.frameCount > 0;
        write(fmt::format("{}node,x,y,z,{},unit,support,origin,recording\n", timed ? "time_s," : "",
                          columnNameOf(field)));
        const std::string unit = csvCell(field.unit);
        const std::string recording = csvCell(field.recording);
        const std::string origin = field.originInWords();
        forEachFrame(field, frames, progress, [&](Index frame, const FieldFrame& shown) {
            const std::string time =
                timed ? fmt::format("{:.6f},", field.timeline.timeS(frame)) : "";
            for (Index node = 0; node < shown.values.size(); ++node)
                write(fmt::format("{}{},{:.3f},{},{},{:.3f},{},{}\n", time, node,
                                  fmt::join(field.mesh->vertices[node], ","),
                                  shown.isShown(node) ? fmt::to_string(shown.values[node]) : "",
                                  unit, shown.support[node], origin, recording));
        });
    });
}

std::string fieldAsVtp(const Field& field, const FieldFrame& shown) {
    const auto surface = toPolyData(*field.mesh);
    const auto addValues = [&](const std::string& name, const NodeValues& values) {
        const vtkNew<vtkFloatArray> array;
        array->SetName(name.c_str());
        array->SetNumberOfValues(values.size());
        std::ranges::copy(values, array->GetPointer(0));
        surface->GetPointData()->AddArray(array);
    };
    // ParaView titles its colour bar with this, so that the origin is in every picture.
    const std::string title = fmt::format("{} ({})", columnNameOf(field), field.originInWords());
    addValues(title, shown.values);
    addValues("support", shown.support);
    surface->GetPointData()->SetActiveScalars(title.c_str());
    for (const auto& [name, text] : {std::pair{"origin", field.originInWords()},
                                     {"unit", field.unit},
                                     {"recording", field.recording}}) {
        const vtkNew<vtkStringArray> note;
        note->SetName(name);
        note->InsertNextValue(text);
        surface->GetFieldData()->AddArray(note);
    }
    const vtkNew<vtkXMLPolyDataWriter> writer;
    writer->SetInputData(surface);
    writer->SetDataModeToBinary();
    writer->WriteToOutputStringOn();
    writer->Write();
    return writer->GetOutputString();
}

void writeFieldSeries(const Path& path, const Field& field, Span frames, const Progress& progress) {
    const Path folder = path.stem() += "_frames";
    std::error_code failure;
    if (std::filesystem::create_directory(path.parent_path() / folder, failure); failure)
        throw Error("{}: cannot be made: {}", folder.string(), failure.message());
    pugi::xml_document index;
    pugi::xml_node root = index.append_child("VTKFile");
    root.append_attribute("type") = "Collection";
    root.append_attribute("version") = "0.1";
    pugi::xml_node collection = root.append_child("Collection");
    forEachFrame(field, frames, progress, [&](Index frame, const FieldFrame& shown) {
        const Path file = folder / fmt::format("{:06}.vtp", frame);
        writeText(path.parent_path() / file, fieldAsVtp(field, shown));
        pugi::xml_node entry = collection.append_child("DataSet");
        entry.append_attribute("timestep") =
            fmt::format("{:.6f}", field.timeline.timeS(frame)).c_str();
        entry.append_attribute("file") = file.c_str();
    });
    std::ostringstream text;
    index.save(text);
    writeText(path, text.str());
}

} // namespace

void writeField(const Path& path, const Field& field, Span frames, const Progress& progress) {
    const std::string format = keyOf(path.extension().string());
    if (format == "csv")
        return writeFieldTable(path, field, frames, progress);
    if (format == "pvd")
        return writeFieldSeries(path, field, frames, progress);
    if (format != "vtp")
        throw Error("{}: end the name in .csv, .vtp or .pvd", path.string());
    if (frames.size() != 1)
        throw Error("{}: this layer changes with time; give --time, or end the name in .pvd",
                    path.string());
    forEachFrame(field, frames, progress, [&](Index /*frame*/, const FieldFrame& shown) {
        writeText(path, fieldAsVtp(field, shown));
    });
}

} // namespace atrialab
