#pragma once

#include "study/study.h"

class vtkDataSet;

namespace atrialab {

/// Gives the mesh, whose vertices are the data set's points, each array of single numbers for which
/// `isWanted`. A vertex takes the commonest value of its cells if all are whole numbers, as regions
/// are, and else their mean. Returns the names of the arrays that hold vectors.
std::vector<std::string>
takeVtkArrays(vtkDataSet& data, Mesh& mesh,
              const std::function<bool(const std::string& name)>& isWanted);

} // namespace atrialab
