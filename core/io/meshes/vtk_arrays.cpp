#include "io/meshes/vtk_arrays.h"

#include "io/channel_names.h"
#include "io/text/encoding.h"

#include <vtkCellData.h>
#include <vtkCellType.h>
#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkPointData.h>

namespace atrialab {
namespace {

Eigen::VectorXf valuesOfVtkArray(vtkDataArray& array) {
    return Eigen::VectorXf::NullaryExpr(array.GetNumberOfTuples(), [&](Index tuple) {
        const double value = array.GetComponent(tuple, 0);
        return std::abs(value) < 1e30 ? static_cast<float>(value) : notMeasured;
    });
}

std::vector<std::vector<vtkIdType>> cellsAtPoints(vtkDataSet& data) {
    std::vector<std::vector<vtkIdType>> cells(data.GetNumberOfPoints());
    // A line that joins two layers of a wall belongs to neither.
    const auto isLineOrPoint = [](int type) { return type < VTK_TRIANGLE; };
    const vtkNew<vtkIdList> corners;
    for (vtkIdType cell = 0; cell < data.GetNumberOfCells(); ++cell) {
        if (isLineOrPoint(data.GetCellType(cell)))
            continue;
        data.GetCellPoints(cell, corners);
        for (const vtkIdType corner : *corners)
            cells.at(corner).push_back(cell);
    }
    return cells;
}

Eigen::VectorXf fromCellsToPoints(const Eigen::VectorXf& values,
                                  const std::vector<std::vector<vtkIdType>>& cellsAt) {
    const bool labels = (values.array().isNaN() || values.array() == values.array().round()).all();
    return Eigen::VectorXf::NullaryExpr(std::ssize(cellsAt), [&](Index point) {
        std::map<float, int> counts;
        double sum = 0;
        int count = 0;
        for (const vtkIdType cell : cellsAt[point]) {
            if (std::isnan(values[cell]))
                continue;
            ++counts[values[cell]];
            sum += values[cell];
            ++count;
        }
        if (count == 0)
            return notMeasured;
        return labels ? std::ranges::max_element(counts, {},
                                                 [](const auto& entry) { return entry.second; })
                            ->first
                      : static_cast<float>(sum / count);
    });
}

} // namespace

std::vector<std::string> takeVtkArrays(vtkDataSet& data, Mesh& mesh,
                                       const std::function<bool(const std::string&)>& isWanted) {
    std::vector<std::string> vectors;
    std::vector<std::vector<vtkIdType>> cellsAt;
    for (const bool ofCells : {false, true}) {
        vtkDataSetAttributes& arrays =
            *data.GetAttributes(ofCells ? vtkDataObject::CELL : vtkDataObject::POINT);
        for (int index = 0;
             index < arrays.GetNumberOfArrays() && data.GetNumberOfPoints() == mesh.vertexCount();
             ++index) {
            vtkDataArray* array = arrays.GetArray(index);
            if (array == nullptr || array == arrays.GetNormals() || array == arrays.GetTCoords())
                continue;
            const std::string name =
                array->GetName() != nullptr ? decodedText(array->GetName()) : "array";
            if (name.starts_with("vtk") || !isWanted(name)) // Those are VTK's own book-keeping.
                continue;
            if (array->GetNumberOfComponents() != 1) {
                vectors.push_back(name);
                continue;
            }
            if (array->GetNumberOfTuples() !=
                (ofCells ? data.GetNumberOfCells() : data.GetNumberOfPoints()))
                throw Error("the array '{}' does not fit the mesh; the file is damaged or cut off",
                            name);
            if (ofCells && cellsAt.empty())
                cellsAt = cellsAtPoints(data);
            const Eigen::VectorXf values = valuesOfVtkArray(*array);
            mesh.arrays.push_back({unusedName(mesh.arrays, name), "",
                                   ofCells ? fromCellsToPoints(values, cellsAt) : values});
        }
    }
    return vectors;
}

} // namespace atrialab
